PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE "My_pets" ("name" "TEXT", "age" "REAL", "born" "DATE", "tame" "BOOLEAN");
INSERT INTO "My_pets" VALUES('Rex',3.0,'2021-05-01',1);
INSERT INTO "My_pets" VALUES('Tom',4.5,'2020-01-31',0);
CREATE TABLE nlprov_files (name TEXT PRIMARY KEY, file TEXT);
INSERT INTO "nlprov_files" VALUES('My_pets','My pets.csv');
COMMIT;
