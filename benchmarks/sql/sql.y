/* A dialect of SQL. The program reads a script from a file, and prints a checksum of it. */
%{
#include <stdio.h>

extern FILE *yyin;
extern int line;
int yylex(void);

static unsigned long checksum, statements;

static unsigned long mix(unsigned long left, unsigned long right) { return left * 31 + right; }
static void note(unsigned long value) { checksum = mix(checksum, value); }
static void yyerror(const char *message) { fprintf(stderr, "line %d: %s\n", line, message); }
%}

%union { unsigned long number; }

%token <number> NAME STRING INTEGER_LITERAL DECIMAL_LITERAL PARAMETER
%token NOT_EQUAL LESS_EQUAL GREATER_EQUAL CONCATENATE DOUBLE_COLON
%token ACTION ADD AFTER ALL ALTER ALWAYS ANALYZE AND ANY ARRAY AS ASC BEFORE BEGIN_ BETWEEN BIGINT
%token BLOB BOOLEAN BY CACHE CALL CASCADE CASE CAST CHAR CHARACTER CHECK CLOSE COALESCE COLLATE
%token COLUMN COMMENT COMMIT COMMITTED CONFLICT CONSTRAINT CREATE CROSS CUBE CURRENT CURRENT_DATE
%token CURRENT_TIMESTAMP CURRENT_USER CURSOR CYCLE DATABASE DATE DAY DEALLOCATE DECIMAL DECLARE
%token DEFAULT DEFERRABLE DEFERRED DELETE DESC DISTINCT DO DOMAIN DOUBLE DROP EACH ELSE END ESCAPE
%token EXCEPT EXCLUSIVE EXECUTE EXISTS EXPLAIN EXTRACT FALSE_ FETCH FILTER FIRST FOLLOWING FOR
%token FOREIGN FROM FULL FUNCTION GENERATED GLOBAL GRANT GROUP GROUPING GROUPS HAVING HOUR IDENTITY
%token IF ILIKE IMMEDIATE IN INCREMENT INDEX INITIALLY INNER INSERT INSTEAD INT INTEGER INTERSECT
%token INTERVAL INTO IS ISOLATION JOIN JSON KEY LAST LATERAL LEFT LEVEL LIKE LIMIT LOCAL LOCK LOCKED
%token MATCHED MATERIALIZED MAXVALUE MERGE MINUTE MINVALUE MODE MONTH NATURAL NEXT NO NOT NOTHING
%token NOWAIT NULLIF NULLS NULL_ NUMERIC OF OFFSET ON ONLY OPTION OR ORDER OUTER OVER OWNER
%token PARTITION PASSWORD PRECEDING PRECISION PREPARE PRIMARY PRIVILEGES PROCEDURE RANGE READ REAL
%token RECURSIVE REFERENCES RELEASE RENAME REPEATABLE REPLACE RESTART RESTRICT RETURNING REVOKE
%token RIGHT ROLE ROLLBACK ROLLUP ROW ROWS SAVEPOINT SCHEMA SECOND SELECT SEQUENCE SERIALIZABLE SET
%token SETS SHARE SHOW SIMILAR SKIP SMALLINT START STORED TABLE TEMPORARY TEXT THEN TIME TIMESTAMP
%token TO TRANSACTION TRIGGER TRUE_ TRUNCATE TYPE UNBOUNDED UNCOMMITTED UNION UNIQUE UNLOGGED UNNEST
%token UPDATE USAGE USING VACUUM VALUES VARCHAR VARYING VERBOSE VIEW WHEN WHERE WINDOW WITH WITHOUT
%token WORK WRITE YEAR ZONE

%type <number> name path expression expressions operand call literal type whens when else

%left UNION EXCEPT
%left INTERSECT
%left OR
%left AND
%right NOT
%left '=' '<' '>' NOT_EQUAL LESS_EQUAL GREATER_EQUAL
%left CONCATENATE
%left '+' '-'
%left '*' '/' '%'
%right SIGN
%left DOUBLE_COLON COLLATE

%%

script: %empty | script ';' | script statement ';' { statements++; } ;

statement
    : query
    | insert
    | update
    | delete
    | merge
    | create
    | alter
    | drop
    | transaction
    | permission
    | utility
    ;

query: with body order limit locking { note(1); } ;
with: %empty | WITH common_tables | WITH RECURSIVE common_tables ;
common_tables: common_table | common_tables ',' common_table ;
common_table: name optional_columns AS '(' query ')' { note($1); } ;

body
    : select
    | VALUES rows
    | body UNION quantifier body { note(2); }
    | body EXCEPT quantifier body { note(3); }
    | body INTERSECT quantifier body { note(4); }
    ;

select: SELECT quantifier targets from where group having windows { note(5); } ;
quantifier: %empty | ALL | DISTINCT ;
targets: target | targets ',' target ;
target: '*' | path '.' '*' { note($1); } | expression alias { note($1); } ;
alias: %empty | AS name { note($2); } | NAME { note($1); } ;
from: %empty | FROM sources ;
sources: joined | sources ',' joined ;

joined
    : source
    | joined CROSS JOIN source
    | joined NATURAL join source
    | joined join source ON expression { note($5); }
    | joined join source USING columns
    ;

join: JOIN | INNER JOIN | LEFT outer JOIN | RIGHT outer JOIN | FULL outer JOIN ;
outer: %empty | OUTER ;

source
    : path alias { note($1); }
    | '(' query ')' alias
    | LATERAL '(' query ')' alias
    | UNNEST '(' expression ')' alias { note($3); }
    ;

where: %empty | WHERE expression { note($2); } ;
group: %empty | GROUP BY grouping ;

grouping
    : expressions { note($1); }
    | ROLLUP '(' expressions ')' { note($3); }
    | CUBE '(' expressions ')' { note($3); }
    | GROUPING SETS '(' rows ')'
    ;

having: %empty | HAVING expression { note($2); } ;
windows: %empty | WINDOW name AS window { note($2); } ;
window: '(' partition order frame ')' ;
partition: %empty | PARTITION BY expressions { note($3); } ;
frame: %empty | frame_unit bound | frame_unit BETWEEN bound AND bound ;
frame_unit: ROWS | RANGE | GROUPS ;

bound
    : UNBOUNDED PRECEDING
    | UNBOUNDED FOLLOWING
    | CURRENT ROW
    | literal PRECEDING
    | literal FOLLOWING
    ;

order: %empty | ORDER BY sort_keys ;
sort_keys: sort_key | sort_keys ',' sort_key ;
sort_key: expression direction nulls { note($1); } ;
direction: %empty | ASC | DESC ;
nulls: %empty | NULLS FIRST | NULLS LAST ;

limit
    : %empty
    | LIMIT operand { note($2); }
    | LIMIT operand OFFSET operand { note($2 + $4); }
    | FETCH FIRST literal ROWS ONLY { note($3); }
    ;

locking: %empty | FOR UPDATE waiting | FOR SHARE waiting ;
waiting: %empty | NOWAIT | SKIP LOCKED ;
rows: row | rows ',' row ;
row: '(' expressions ')' { note($2); } ;

insert
    : INSERT INTO path optional_columns query conflict returning { note($3); }
    | INSERT INTO path DEFAULT VALUES { note($3); }
    ;

conflict
    : %empty
    | ON CONFLICT optional_columns DO NOTHING
    | ON CONFLICT optional_columns DO UPDATE SET assignments
    ;

returning: %empty | RETURNING targets ;
update: UPDATE path alias SET assignments from where returning { note($2); } ;
assignments: assignment | assignments ',' assignment ;
assignment: name '=' expression { note(mix($1, $3)); } | name '=' DEFAULT { note($1); } ;
delete: DELETE FROM path alias where returning { note($3); } ;
merge: MERGE INTO path alias USING source ON expression merge_cases { note(mix($3, $8)); } ;
merge_cases: merge_case | merge_cases merge_case ;

merge_case
    : WHEN MATCHED THEN UPDATE SET assignments
    | WHEN MATCHED THEN DELETE
    | WHEN NOT MATCHED THEN INSERT optional_columns VALUES row
    ;

create
    : CREATE temporary TABLE if_absent path '(' elements ')' { note($5); }
    | CREATE temporary TABLE if_absent path AS query { note($5); }
    | CREATE unique INDEX name ON path '(' sort_keys ')' where { note(mix($4, $6)); }
    | CREATE view path optional_columns AS query { note($3); }
    | CREATE SCHEMA if_absent name { note($4); }
    | CREATE DATABASE name { note($3); }
    | CREATE ROLE name PASSWORD STRING { note($3); }
    | CREATE DOMAIN name AS type constraints { note($3); }
    | CREATE SEQUENCE path sequence_options { note($3); }
    | CREATE TRIGGER name moment event ON path FOR EACH ROW EXECUTE FUNCTION call { note($3); }
    ;

temporary: %empty | TEMPORARY | GLOBAL TEMPORARY | LOCAL TEMPORARY | UNLOGGED ;
unique: %empty | UNIQUE ;
view: VIEW | OR REPLACE VIEW | MATERIALIZED VIEW ;
if_absent: %empty | IF NOT EXISTS ;
if_present: %empty | IF EXISTS ;
moment: BEFORE | AFTER | INSTEAD OF ;
event: INSERT | UPDATE | DELETE | TRUNCATE ;
sequence_options: %empty | sequence_options sequence_option ;

sequence_option
    : START WITH literal
    | INCREMENT BY literal
    | MINVALUE literal
    | MAXVALUE literal
    | CACHE literal
    | CYCLE
    | NO CYCLE
    ;

elements: element | elements ',' element ;
element: column | table_constraint | CONSTRAINT name table_constraint { note($2); } ;
column: name type constraints { note(mix($1, $2)); } ;
constraints: %empty | constraints constraint ;

constraint
    : NULL_
    | NOT NULL_
    | UNIQUE
    | PRIMARY KEY
    | DEFAULT literal { note($2); }
    | CHECK '(' expression ')' { note($3); }
    | reference
    | GENERATED ALWAYS AS IDENTITY
    | GENERATED ALWAYS AS '(' expression ')' STORED { note($5); }
    ;

table_constraint
    : PRIMARY KEY columns
    | UNIQUE columns
    | FOREIGN KEY columns reference
    | CHECK '(' expression ')' { note($3); }
    ;

reference: REFERENCES path optional_columns reactions { note($2); } ;

reactions
    : %empty
    | reactions ON event reaction
    | reactions DEFERRABLE
    | reactions INITIALLY DEFERRED
    | reactions INITIALLY IMMEDIATE
    ;

reaction: CASCADE | RESTRICT | NO ACTION | SET NULL_ | SET DEFAULT ;

alter
    : ALTER TABLE if_present path changes { note($4); }
    | ALTER SEQUENCE path RESTART WITH literal { note($3); }
    ;

changes: change | changes ',' change ;

change
    : ADD element
    | ADD COLUMN column
    | DROP COLUMN name behaviour
    | DROP CONSTRAINT name behaviour
    | RENAME TO name
    | RENAME COLUMN name TO name
    | OWNER TO name
    | ALTER COLUMN name TYPE type
    | ALTER COLUMN name SET DEFAULT expression
    | ALTER COLUMN name SET NOT NULL_
    | ALTER COLUMN name DROP DEFAULT
    ;

drop: DROP object if_present path behaviour { note($4); } ;

object
    : TABLE
    | VIEW
    | INDEX
    | SCHEMA
    | DATABASE
    | SEQUENCE
    | TRIGGER
    | DOMAIN
    | ROLE
    | FUNCTION
    | PROCEDURE
    ;

behaviour: %empty | CASCADE | RESTRICT ;

transaction
    : BEGIN_ work mode
    | START TRANSACTION mode
    | COMMIT work
    | ROLLBACK work
    | ROLLBACK work TO SAVEPOINT name
    | SAVEPOINT name
    | RELEASE SAVEPOINT name
    ;

work: %empty | WORK | TRANSACTION ;
mode: %empty | READ ONLY | READ WRITE | ISOLATION LEVEL isolation ;
isolation: SERIALIZABLE | REPEATABLE READ | READ COMMITTED | READ UNCOMMITTED ;

permission
    : GRANT privileges ON path TO names { note($4); }
    | GRANT privileges ON path TO names WITH GRANT OPTION { note($4); }
    | REVOKE privileges ON path FROM names behaviour { note($4); }
    ;

privileges: ALL PRIVILEGES | privilege | privileges ',' privilege ;
privilege: SELECT | event | REFERENCES | USAGE | EXECUTE ;

utility
    : EXPLAIN statement
    | EXPLAIN VERBOSE statement
    | ANALYZE path
    | VACUUM path
    | TRUNCATE TABLE path behaviour
    | SET path '=' expression
    | SHOW path
    | CALL call
    | COMMENT ON object path IS STRING
    | PREPARE name AS statement
    | EXECUTE name row
    | DEALLOCATE name
    | DECLARE name CURSOR FOR query
    | FETCH NEXT FROM name
    | CLOSE name
    | LOCK TABLE path IN EXCLUSIVE MODE
    ;

expressions: expression | expressions ',' expression { $$ = mix($1, $3); } ;

expression
    : operand
    | expression OR expression { $$ = mix($1, $3) + 1; }
    | expression AND expression { $$ = mix($1, $3) + 2; }
    | NOT expression { $$ = ~$2; }
    | operand IS not NULL_ { $$ = $1 + 3; }
    | operand IS not DISTINCT FROM operand { $$ = mix($1, $6); }
    | operand not BETWEEN operand AND operand { $$ = mix($1, $4 + $6); }
    | operand not like operand { $$ = mix($1, $4); }
    | operand not like operand ESCAPE STRING { $$ = mix($1, $4); }
    | operand not IN '(' expressions ')' { $$ = mix($1, $5); }
    | operand not IN '(' query ')' { $$ = $1 + 4; }
    ;

not: %empty | NOT ;
like: LIKE | ILIKE | SIMILAR TO ;

operand
    : literal
    | path
    | call
    | PARAMETER
    | operand '=' operand { $$ = mix($1, $3) + 5; }
    | operand '<' operand { $$ = mix($1, $3) + 6; }
    | operand '>' operand { $$ = mix($1, $3) + 7; }
    | operand NOT_EQUAL operand { $$ = mix($1, $3) + 8; }
    | operand LESS_EQUAL operand { $$ = mix($1, $3) + 9; }
    | operand GREATER_EQUAL operand { $$ = mix($1, $3) + 10; }
    | operand CONCATENATE operand { $$ = mix($1, $3); }
    | operand '+' operand { $$ = $1 + $3; }
    | operand '-' operand { $$ = $1 - $3; }
    | operand '*' operand { $$ = $1 * $3; }
    | operand '/' operand { $$ = mix($1, $3) + 11; }
    | operand '%' operand { $$ = mix($1, $3) + 12; }
    | '-' operand %prec SIGN { $$ = -$2; }
    | operand DOUBLE_COLON type { $$ = mix($1, $3); }
    | operand COLLATE name { $$ = mix($1, $3); }
    | '(' expression ')' { $$ = $2; }
    | '(' query ')' { $$ = 13; }
    | EXISTS '(' query ')' { $$ = 14; }
    | ANY '(' query ')' { $$ = 15; }
    | ARRAY '[' expressions ']' { $$ = $3; }
    | CASE whens else END { $$ = mix($2, $3); }
    | CASE expression whens else END { $$ = mix($2, $3 + $4); }
    | CAST '(' expression AS type ')' { $$ = mix($3, $5); }
    | COALESCE '(' expressions ')' { $$ = $3; }
    | NULLIF '(' expression ',' expression ')' { $$ = mix($3, $5); }
    | EXTRACT '(' field FROM expression ')' { $$ = $5; }
    ;

whens: when | whens when { $$ = mix($1, $2); } ;
when: WHEN expression THEN expression { $$ = mix($2, $4); } ;
else: %empty { $$ = 0; } | ELSE expression { $$ = $2; } ;

call
    : path '(' ')' over
    | path '(' '*' ')' filter over
    | path '(' quantifier expressions ')' filter over { $$ = mix($1, $4); }
    ;

filter: %empty | FILTER '(' WHERE expression ')' { note($4); } ;
over: %empty | OVER name | OVER window ;
field: YEAR | MONTH | DAY | HOUR | MINUTE | SECOND ;

literal
    : INTEGER_LITERAL
    | DECIMAL_LITERAL
    | STRING
    | NULL_ { $$ = 0; }
    | TRUE_ { $$ = 1; }
    | FALSE_ { $$ = 2; }
    | CURRENT_DATE { $$ = 3; }
    | CURRENT_TIMESTAMP { $$ = 4; }
    | CURRENT_USER { $$ = 5; }
    | DATE STRING { $$ = $2; }
    | TIMESTAMP STRING { $$ = $2; }
    | INTERVAL STRING field { $$ = $2; }
    ;

type
    : SMALLINT { $$ = 1; }
    | INT { $$ = 2; }
    | INTEGER { $$ = 2; }
    | BIGINT { $$ = 3; }
    | REAL { $$ = 4; }
    | DOUBLE PRECISION { $$ = 5; }
    | NUMERIC size { $$ = 6; }
    | DECIMAL size { $$ = 6; }
    | CHAR size { $$ = 7; }
    | VARCHAR size { $$ = 8; }
    | CHARACTER VARYING size { $$ = 8; }
    | TEXT { $$ = 9; }
    | BLOB { $$ = 10; }
    | BOOLEAN { $$ = 11; }
    | DATE { $$ = 12; }
    | TIME zone { $$ = 13; }
    | TIMESTAMP zone { $$ = 14; }
    | JSON { $$ = 15; }
    ;

size
    : %empty
    | '(' INTEGER_LITERAL ')' { note($2); }
    | '(' INTEGER_LITERAL ',' INTEGER_LITERAL ')' { note($2 + $4); }
    ;

zone: %empty | WITH TIME ZONE | WITHOUT TIME ZONE ;
optional_columns: %empty | columns ;
columns: '(' names ')' ;
names: name { note($1); } | names ',' name { note($3); } ;
path: name | path '.' name { $$ = mix($1, $3); } ;

name
    : NAME
    | KEY { $$ = 1; }
    | TYPE { $$ = 2; }
    | LEVEL { $$ = 3; }
    | OWNER { $$ = 4; }
    | ACTION { $$ = 5; }
    ;


%%

int main(int argc, char **argv) {
    if (argc > 1 && !(yyin = fopen(argv[1], "r"))) {
        perror(argv[1]);
        return 2;
    }
    if (yyparse()) return 1;
    printf("%lu statements, %d lines, checksum %lx\n", statements, line - 1, checksum);
    return 0;
}
