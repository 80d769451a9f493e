"""The language server: it keeps the open documents, and hands each request to its function."""

import asyncio
import sys
from collections.abc import Callable
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from dragonet import __version__
from dragonet.lsp import completion, editing, navigation, semantic_tokens
from dragonet.lsp.document import Document
from dragonet.lsp.file_types import file_type

# Seconds. Changes that arrive while one is analysed are read before the next is analysed.
_PAUSE = 0.01
MAX_DIAGNOSTICS = 1000

Feature = Callable[[Document, Any], object]

FEATURES: dict[str, tuple[Feature, object]] = {
    types.TEXT_DOCUMENT_HOVER: (navigation.hover, None),
    types.TEXT_DOCUMENT_DEFINITION: (navigation.definition, None),
    types.TEXT_DOCUMENT_REFERENCES: (navigation.references, None),
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: (navigation.highlights, None),
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: (navigation.outline, None),
    types.TEXT_DOCUMENT_COMPLETION: (completion.complete, types.CompletionOptions(["."])),
    types.TEXT_DOCUMENT_PREPARE_RENAME: (editing.prepare_rename, None),
    types.TEXT_DOCUMENT_RENAME: (editing.rename, None),
    types.TEXT_DOCUMENT_FORMATTING: (editing.format_document, None),
    types.TEXT_DOCUMENT_CODE_ACTION: (editing.quick_fixes, None),
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: (semantic_tokens.colours, semantic_tokens.LEGEND),
}


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts, since pygls would apply an edit wrongly after a form feed or U+2028.
        super().__init__("dragonet", __version__, types.TextDocumentSyncKind.Full)
        self.documents: dict[str, Document] = {}
        for method, (feature, options) in FEATURES.items():
            self._answer(method, feature, options)
        for method in (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE):
            self.feature(method)(lambda params: self._changed(params.text_document.uri))
        self.feature(types.TEXT_DOCUMENT_DID_CLOSE)(lambda p: self._closed(p.text_document.uri))

    def _answer(self, method: str, feature: Feature, options: object) -> None:
        @self.feature(method, options)
        def answer(params: Any) -> object:
            document = self.documents.get(params.text_document.uri)
            return feature(document, params) if document else None

    def _changed(self, uri: str) -> None:
        opened = self.workspace.get_text_document(uri)
        if kind := file_type(uri, opened.language_id):
            encoding = self.workspace.position_encoding or "utf-16"
            document = self.documents[uri] = Document(uri, opened.source, kind, encoding)
            asyncio.get_running_loop().call_later(_PAUSE, self._publish, document, opened.version)

    def _publish(self, document: Document, version: int | None) -> None:
        if self.documents.get(document.uri) is document:
            found = [document.to_protocol(d) for d in document.diagnostics[:MAX_DIAGNOSTICS]]
            params = types.PublishDiagnosticsParams(document.uri, found, version)
            self.text_document_publish_diagnostics(params)

    def _closed(self, uri: str) -> None:
        if self.documents.pop(uri, None):
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))


def serve() -> None:
    # pygls closes the stream that it writes to, and the command still flushes standard output.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        Server().start_io(stdout=output)
