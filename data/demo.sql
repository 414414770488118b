-- SAMPLE DATA. Rows about Tova M., Susan D. and Slava N. follow the examples in "Explaining Natural
-- Language Query Results" (Deutch, Frost and Gilad). Every other author and paper is made up.
CREATE TABLE org (oid INTEGER PRIMARY KEY, oname TEXT);
CREATE TABLE author (aid INTEGER PRIMARY KEY, aname TEXT, oid INTEGER REFERENCES org);
CREATE TABLE conf (cid INTEGER PRIMARY KEY, cname TEXT, homepage TEXT);
CREATE TABLE journal (jid INTEGER PRIMARY KEY, jname TEXT, homepage TEXT);
CREATE TABLE pub (
    wid INTEGER PRIMARY KEY,
    cid INTEGER REFERENCES conf,
    ptitle TEXT,
    pyear INTEGER,
    jid INTEGER REFERENCES journal
);
CREATE TABLE writes (aid INTEGER REFERENCES author, wid INTEGER REFERENCES pub, PRIMARY KEY (aid, wid));
CREATE TABLE domain (did INTEGER PRIMARY KEY, dname TEXT);
CREATE TABLE domainConf (cid INTEGER REFERENCES conf, did INTEGER REFERENCES domain, PRIMARY KEY (cid, did));
CREATE TABLE domainJournal (jid INTEGER REFERENCES journal, did INTEGER REFERENCES domain, PRIMARY KEY (jid, did));

INSERT INTO org VALUES
    (1, 'UPENN'), (2, 'TAU'), (20, 'HUJI'),
    (21, 'IBM'), (22, 'MIT'), (23, 'Stanford University'),
    (24, 'Technion'), (25, 'ETH Zürich'), (26, 'Inria'),
    (27, 'University of Oxford'), (28, 'Tsinghua University'), (29, 'University of Toronto'),
    (30, 'University of Tokyo'), (31, 'University of São Paulo'), (32, 'Monash University');

INSERT INTO author VALUES
    (3, 'Susan D.', 1), (4, 'Tova M.', 2), (5, 'Slava N.', 2),
    (40, 'Noa B.', 20), (41, 'Eitan K.', 20), (42, 'Yael R.', 20),
    (43, 'Grace L.', 21), (44, 'Omar H.', 21), (45, 'Priya S.', 21),
    (46, 'Alice W.', 22), (47, 'Ben C.', 22), (48, 'Carlos F.', 23),
    (49, 'Dana P.', 23), (50, 'Amir Z.', 24), (51, 'Lena V.', 25),
    (52, 'Jonas E.', 25), (53, 'Chloé T.', 26), (54, 'Henry O.', 27),
    (55, 'Isla G.', 27), (56, 'Wei X.', 28), (57, 'Lin Y.', 28),
    (58, 'Maya J.', 29), (59, 'Haruto I.', 30), (60, 'João A.', 31),
    (61, 'Ruby Q.', 32), (62, 'Ethan U.', 1), (63, 'Gil Y.', 2),
    (64, 'Nina S.', NULL), (65, 'Oscar D.', 29);

INSERT INTO conf VALUES
    (10, 'SIGMOD', 'http://www.sigmod2011.org/'),
    (11, 'VLDB', 'https://vldb.example.org/'),
    (12, 'PODS', 'https://pods.example.org/'),
    (13, 'EDBT', 'https://edbt.example.org/'),
    (14, 'AAAI', 'https://aaai.example.org/'),
    (15, 'CHI', 'https://chi.example.org/'),
    (16, 'SIGCOMM', 'https://sigcomm.example.org/');

INSERT INTO journal VALUES
    (70, 'CORR', 'https://corr.example.org/'),
    (71, 'TODS', 'https://tods.example.org/'),
    (72, 'JAIR', 'https://jair.example.org/');

INSERT INTO pub VALUES
    (6, 10, 'OASSIS...', 2014, NULL),
    (7, 10, 'A sample...', 2014, NULL),
    (8, 11, 'Monitoring...', 2007, NULL),
    (9, 11, 'Querying...', 2006, NULL),
    (100, 12, 'Positive Active XML', 2004, NULL),
    (101, NULL, 'Putting lipstick on Pig...', 2011, 70),
    (102, 10, 'Joins for the Impatient', 2009, NULL),
    (103, 11, 'A Gentle Index', 2012, NULL),
    (104, 12, 'Counting Triangles Twice', 2016, NULL),
    (105, 11, 'Views with a Memory', 2005, NULL),
    (106, 10, 'Caching the Uncachable', 2005, NULL),
    (107, 11, 'Sorting on a Budget', 2008, NULL),
    (108, 10, 'Logs All the Way Down', 2018, NULL),
    (109, 13, 'Tables That Tidy Themselves', 2019, NULL),
    (110, 10, 'Rows Against Columns', 2007, NULL),
    (111, 11, 'A Planner That Admits Mistakes', 2021, NULL),
    (112, 10, 'Streams in Slow Motion', 2010, NULL),
    (113, 12, 'The Cost of a Null', 2003, NULL),
    (114, 11, 'Sketches of Large Graphs', 2015, NULL),
    (115, 12, 'Repairing Keys', 2013, NULL),
    (116, 10, 'Locks Without Waiting', 2020, NULL),
    (117, 13, 'Pages on Flash', 2011, NULL),
    (118, 13, 'Trees, Paths and Patterns', 2005, NULL),
    (119, 11, 'Asking the Web Politely', 2017, NULL),
    (120, 12, 'Rules That Always Stop', 2008, NULL),
    (121, 10, 'Cleaning Data with a Crowd', 2016, NULL),
    (122, 11, 'Nearest Neighbours Far Apart', 2022, NULL),
    (123, 10, 'Schemas That Drift', 2012, NULL),
    (124, 13, 'Compressing Time', 2023, NULL),
    (125, 11, 'Maps as Tables', 2019, NULL),
    (126, 14, 'Teaching Agents to Ask', 2018, NULL),
    (127, 14, 'Planning Under Doubt', 2005, NULL),
    (128, 14, 'Learning from Few Labels', 2021, NULL),
    (129, 15, 'Buttons People Press', 2017, NULL),
    (130, 15, 'Charts for Small Screens', 2020, NULL),
    (131, 16, 'Routing Around Storms', 2014, NULL),
    (132, 16, 'A Quieter Protocol', 2009, NULL),
    (133, NULL, 'A Survey of Gentle Indexes', 2014, 71),
    (134, NULL, 'Nulls Revisited', 2006, 71),
    (135, NULL, 'Notes on Slow Streams', 2011, 70),
    (136, NULL, 'Agents That Explain Themselves', 2022, 72);

INSERT INTO writes VALUES
    (4, 6), (3, 6), (5, 6), (4, 7), (4, 8), (4, 9), (4, 100), (4, 101),
    (3, 101), (40, 102), (41, 102), (40, 103), (42, 104), (50, 104), (41, 105), (43, 105),
    (44, 106), (43, 107), (44, 107), (45, 108), (46, 108), (45, 109), (46, 110), (47, 110),
    (47, 111), (48, 111), (48, 112), (49, 112), (49, 113), (54, 113), (49, 114), (50, 115),
    (54, 115), (51, 116), (52, 116), (51, 117), (53, 118), (53, 119), (58, 119), (55, 120),
    (56, 121), (57, 121), (56, 122), (59, 122), (58, 123), (64, 123), (59, 124), (60, 125),
    (61, 126), (63, 126), (55, 127), (62, 127), (57, 128), (46, 128), (42, 128), (61, 129),
    (64, 129), (62, 130), (58, 130), (52, 131), (44, 131), (63, 132), (48, 132), (40, 133),
    (43, 133), (54, 134), (49, 134), (48, 135), (61, 136), (55, 136);

INSERT INTO domain VALUES
    (18, 'Databases'),
    (80, 'Artificial Intelligence'),
    (81, 'Human-Computer Interaction'),
    (82, 'Networking');

INSERT INTO domainConf VALUES
    (10, 18), (11, 18), (12, 18), (13, 18), (14, 80), (15, 81), (16, 82);

INSERT INTO domainJournal VALUES
    (70, 18), (70, 80), (71, 18), (72, 80);
