-- The paper's instance for unions: "before 2005 or after 2015".
CREATE TABLE org (oid INTEGER PRIMARY KEY, oname TEXT);
CREATE TABLE author (aid INTEGER PRIMARY KEY, aname TEXT, oid INTEGER REFERENCES org);
CREATE TABLE conf (cid INTEGER PRIMARY KEY, cname TEXT);
CREATE TABLE pub (wid INTEGER PRIMARY KEY, cid INTEGER REFERENCES conf, ptitle TEXT, pyear INTEGER);
CREATE TABLE writes (aid INTEGER REFERENCES author, wid INTEGER REFERENCES pub, PRIMARY KEY (aid, wid));
CREATE TABLE domain (did INTEGER PRIMARY KEY, dname TEXT);
CREATE TABLE domainConf (cid INTEGER REFERENCES conf, did INTEGER REFERENCES domain, PRIMARY KEY (cid, did));

INSERT INTO org VALUES (2, 'TAU');
INSERT INTO author VALUES (4, 'Tova M.', 2);
INSERT INTO conf VALUES (10, 'PODS'), (11, 'VLDB');
INSERT INTO pub VALUES (6, 10, 'Positive Active XML', 2004), (7, 11, 'Rudolf...', 2016);
INSERT INTO writes VALUES (4, 6), (4, 7);
INSERT INTO domain VALUES (18, 'Databases');
INSERT INTO domainConf VALUES (10, 18), (11, 18);
