-- The running example of "Explaining Natural Language Query Results" (Deutch, Frost and Gilad).
CREATE TABLE org (oid INTEGER PRIMARY KEY, oname TEXT);
CREATE TABLE author (aid INTEGER PRIMARY KEY, aname TEXT, oid INTEGER REFERENCES org);
CREATE TABLE conf (cid INTEGER PRIMARY KEY, cname TEXT);
CREATE TABLE pub (wid INTEGER PRIMARY KEY, cid INTEGER REFERENCES conf, ptitle TEXT, pyear INTEGER);
CREATE TABLE writes (aid INTEGER REFERENCES author, wid INTEGER REFERENCES pub, PRIMARY KEY (aid, wid));
CREATE TABLE domain (did INTEGER PRIMARY KEY, dname TEXT);
CREATE TABLE domainConf (cid INTEGER REFERENCES conf, did INTEGER REFERENCES domain, PRIMARY KEY (cid, did));

INSERT INTO org VALUES (1, 'UPENN'), (2, 'TAU');
INSERT INTO author VALUES (3, 'Susan D.', 1), (4, 'Tova M.', 2), (5, 'Slava N.', 2);
INSERT INTO conf VALUES (10, 'SIGMOD'), (11, 'VLDB');
INSERT INTO pub VALUES
    (6, 10, 'OASSIS...', 2014),
    (7, 10, 'A sample...', 2014),
    (8, 11, 'Monitoring...', 2007),
    (9, 11, 'Querying...', 2006);
INSERT INTO writes VALUES (4, 6), (3, 6), (5, 6), (4, 7), (4, 8), (4, 9);
INSERT INTO domain VALUES (18, 'Databases');
INSERT INTO domainConf VALUES (10, 18), (11, 18);
