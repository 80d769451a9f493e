"""Seeded random scripts in the dialect of `sql/sql.y`."""

import random
import re

# The forms of each phrase, between bars. `{name}` stands for a phrase. A repeated form is likelier.
PHRASES = {
    "statement": "{query}|{query}|{query}|{query}|{insert}|{insert}|{update}|{delete}|{schema}"
    "|{other}|-- {words}\n{statement}|/* {words}\n * {words} */\n{statement}",
    "query": "{select}|{select}{order}|{select}{order}|{select}\nUNION ALL\n{select}"
    "|WITH {name} AS (\n  {select}\n)\n{select}{order}",
    "select": "SELECT {targets}\n  FROM {source}{where}|SELECT * FROM {name}{where}"
    "|SELECT DISTINCT {targets} FROM {source}{where}"
    "|SELECT {targets}\n  FROM {source}{where}\n  GROUP BY {column} HAVING {test}",
    "targets": "{value}|{column}, {targets}|{column}, {column}|{value} AS {name},\n    {targets}",
    "source": "{name}|{name} {alias}|{name}.{name} AS {alias}"
    "|{source}\n  {join} {name} {alias} ON {column} = {column}",
    "join": "JOIN|INNER JOIN|LEFT JOIN|LEFT OUTER JOIN|FULL JOIN",
    "where": "|\n  WHERE {condition}| WHERE {condition}",
    "order": "\n  ORDER BY {column}| ORDER BY {column} DESC NULLS LAST LIMIT {number}| FOR UPDATE",
    "condition": "{test}|{test}|{test}\n    AND {condition}|({test} OR {test})",
    "test": "{column} = {value}|{column} = {literal}|{column} >= {value}|{column} <> {literal}"
    "|{value} < {number}|{column} IS NOT NULL|{column} LIKE '{word}%'|{column} IN ({literals})"
    "|{column} BETWEEN {number} AND {number}|NOT EXISTS (SELECT 1 FROM {name}{where})",
    "value": "{column}|{column}|{column}|{literal}|{literal}|{call}|{column} + {value}|{rare}",
    "rare": "({value} - {value}) * {number}|CASE WHEN {test} THEN {value} ELSE {literal} END"
    "|CAST({column} AS {type})|COALESCE({column}, {literal})|EXTRACT(YEAR FROM {column})"
    "|rank() OVER (PARTITION BY {column} ORDER BY {column})|{column}::TEXT|({select})",
    "call": "COUNT(*)|SUM({value})|MAX({column})|lower({column})|round({value}, 2)|now()",
    "column": "{name}|{alias}.{name}",
    "name": '{word}|{word}|{word}_id|{word}_{word}|{word}_{word}|{word}{number}|"{word} {word}"',
    "alias": "a|b|c|o|p|t1|t2|src",
    "literal": "{number}|{number}|{number}.{number}|'{word}'|'{words}'|'{word}''s'|{special}",
    "special": "NULL|TRUE|FALSE|$1|?|-{number}|1.5e-3|DATE '2001-02-03'|CURRENT_TIMESTAMP",
    "literals": "{literal}, {literal}|{literal}, {literals}",
    "insert": "INSERT INTO {name} ({names})\n  VALUES {rows}|INSERT INTO {name}\n  {select}"
    "|INSERT INTO {name} VALUES {rows} ON CONFLICT DO NOTHING RETURNING {name}",
    "rows": "({literals})|({literals}),\n    {rows}",
    "names": "{name}, {name}|{name}, {names}",
    "update": "UPDATE {name} SET {name} = {value}{where}"
    "|UPDATE {name}\n  SET {name} = {value}, {name} = {literal}{where}",
    "delete": "DELETE FROM {name}{where}",
    "schema": "CREATE TABLE {name} (\n    {name} BIGINT PRIMARY KEY,\n    {fields}\n)"
    "|CREATE TEMPORARY TABLE IF NOT EXISTS {name} ({fields})|DROP TABLE IF EXISTS {name} CASCADE"
    "|CREATE UNIQUE INDEX {name} ON {name} ({names})|CREATE OR REPLACE VIEW {name} AS\n{select}"
    "|ALTER TABLE {name} ADD COLUMN {field}|CREATE SEQUENCE {name} START WITH {number} NO CYCLE",
    "fields": "{field}|{field},\n    {fields}|{field},\n    {fields}",
    "field": "{name} {type}|{name} {type} NOT NULL|{name} {type} DEFAULT {number} CHECK ({test})"
    "|{name} INTEGER REFERENCES {name} ({name}) ON DELETE SET NULL",
    "type": "INT|TEXT|VARCHAR({number})|NUMERIC(12, 2)|BOOLEAN|DATE|TIMESTAMP WITH TIME ZONE",
    "other": "BEGIN|COMMIT|ROLLBACK TO SAVEPOINT {name}|EXPLAIN {query}|ANALYZE {name}"
    "|START TRANSACTION ISOLATION LEVEL READ COMMITTED|GRANT SELECT, UPDATE ON {name} TO {names}"
    "|MERGE INTO {name} USING {name} ON {test}\n  WHEN MATCHED THEN UPDATE SET {name} = {value}",
    "words": "{word} {word}|{word} {words}|{word} {words}",
    "word": "account|address|amount|balance|category|city|code|country|created|customer|department"
    "|description|discount|email|employee|id|inventory|invoice|item|location|manager|name|orders"
    "|payment|price|product|quantity|region|salary|status|supplier|title|total|updated|user|weight",
}
# Text at the even places, and the names of phrases at the odd ones.
FORMS = {
    name: [re.split(r"\{(\w+)\}", form) for form in forms.split("|")]
    for name, forms in PHRASES.items()
}
DISTINCT_STATEMENTS = 20_000  # far more than a branch predictor can learn


def phrase(name: str, chance: random.Random) -> str:
    if name == "number":
        return str(chance.randrange(10 ** chance.randint(1, 5)))
    parts = enumerate(chance.choice(FORMS[name]))
    return "".join(phrase(part, chance) if place % 2 else part for place, part in parts)


def script(statements: int, seed: int = 0) -> str:
    """A script in which a third of the statements have their keywords in lower case."""
    chance = random.Random(seed)
    pool = [phrase("statement", chance) for _ in range(min(statements, DISTINCT_STATEMENTS))]
    pool[::3] = [statement.lower() for statement in pool[::3]]
    return ";\n\n".join(chance.choices(pool, k=statements)) + ";\n"
