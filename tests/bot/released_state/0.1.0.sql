BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE buttons (
	id VARCHAR(32) NOT NULL,
	chat_id BIGINT NOT NULL,
	result_id VARCHAR(32),
	action TEXT NOT NULL,
	created_at DATETIME DEFAULT CURRENT_TIMESTAMP NOT NULL,
	PRIMARY KEY (id),
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "buttons" VALUES('d1b952e4cf64273564e4bb7b',1,'0cfbd7a69485bab24bb626de','{"answer":"1[[10]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('f11bb4ff0314ba5ec4cb345a',1,'0cfbd7a69485bab24bb626de','{"answer":"1[[11]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('e97b3e35d54194ba3a88b964',1,'0cfbd7a69485bab24bb626de','{"kind":"sql","offset":0,"part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('810662893e889dd699979e59',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('7590fda54b58c0e29d2ab0e9',1,'33f5b011d3673dab48f06d46','{"answer":"1[[1]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('599a94daa48739b0d389a73c',1,'33f5b011d3673dab48f06d46','{"kind":"sql","offset":0,"part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('82c2db0703cec3febc47d140',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"summary","level":1,"part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('2df2674470608965b6d147d0',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"example","part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('e298ccbf313825bc22c30042',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"source","offsets":[0],"part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('d8073c345ccca320cc22038d',1,'33f5b011d3673dab48f06d46','{"kind":"page","offset":0,"part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('bfaeb2695a6afe3c2409b5a1',1,'33f5b011d3673dab48f06d46','{"kind":"why","name":"upenn","negated":false,"part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('8cc9fea1c25d43c77c30da44',1,'33f5b011d3673dab48f06d46','{"kind":"help","part":0}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('c9b3f0159a6d3e8c4c9362fd',1,'33f5b011d3673dab48f06d46','{"kind":"open"}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('3e85e857fba620f26759310d',1,'33f5b011d3673dab48f06d46','{"kind":"say","text":"why 1"}','2026-12-21 06:26:09');
INSERT INTO "buttons" VALUES('d0a9403b66bdf0f9e8c799bf',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""},{"offset":0,"path":"1[[0],[1,4]]"}]}','2026-12-21 06:26:09');
CREATE TABLE contexts (
	chat_id BIGINT NOT NULL,
	topic_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	result_id VARCHAR(32) NOT NULL,
	PRIMARY KEY (chat_id, topic_id, user_id),
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "contexts" VALUES(1,0,1,'33f5b011d3673dab48f06d46');
CREATE TABLE invitations (
	digest VARCHAR(64) NOT NULL,
	role VARCHAR(16) NOT NULL,
	expires_at DATETIME NOT NULL,
	PRIMARY KEY (digest)
);
CREATE TABLE members (
	user_id BIGINT NOT NULL,
	role VARCHAR(16) NOT NULL,
	name TEXT NOT NULL,
	PRIMARY KEY (user_id)
);
INSERT INTO "members" VALUES(1,'owner','Ann');
CREATE TABLE messages (
	chat_id BIGINT NOT NULL,
	message_id BIGINT NOT NULL,
	result_id VARCHAR(32) NOT NULL,
	PRIMARY KEY (chat_id, message_id),
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "messages" VALUES(1,7,'0cfbd7a69485bab24bb626de');
CREATE TABLE results (
	id VARCHAR(32) NOT NULL,
	"database" VARCHAR(64) NOT NULL,
	chat_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	reading TEXT NOT NULL,
	created_at DATETIME DEFAULT CURRENT_TIMESTAMP NOT NULL,
	PRIMARY KEY (id)
);
INSERT INTO "results" VALUES('0cfbd7a69485bab24bb626de','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"conf","link":null,"bridge":false,"noun":null,"wording":null,"span":null}],"outputs":[{"entity":0,"span":null,"kind":"thing"}],"conditions":[],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":true,"question":"","notes":[]}}','2026-12-21 06:26:09');
INSERT INTO "results" VALUES('33f5b011d3673dab48f06d46','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"org","link":null,"bridge":false,"noun":null,"wording":null,"span":null},{"id":1,"table":"author","link":{"parent":0,"pairs":[["oid","oid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":null},{"id":2,"table":"writes","link":{"parent":1,"pairs":[["aid","aid"]],"optional":false,"conditions":[]},"bridge":true,"noun":null,"wording":null,"span":null},{"id":3,"table":"pub","link":{"parent":2,"pairs":[["wid","wid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":null}],"outputs":[{"entity":0,"span":null,"kind":"thing"}],"conditions":[{"term":{"entity":3,"column":"pyear","noun":null,"span":null,"kind":"field"},"operator":">","operands":[{"value":2005,"kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":null,"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":true,"question":"","notes":[]}}','2026-12-21 06:26:09');
CREATE TABLE shortcuts (
	chat_id BIGINT NOT NULL,
	topic_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	word VARCHAR(32) NOT NULL,
	button_id VARCHAR(32) NOT NULL,
	PRIMARY KEY (chat_id, topic_id, user_id, word),
	FOREIGN KEY(button_id) REFERENCES buttons (id) ON DELETE CASCADE
);
CREATE INDEX ix_buttons_result_id ON buttons (result_id);
CREATE INDEX ix_contexts_result_id ON contexts (result_id);
CREATE INDEX ix_shortcuts_button_id ON shortcuts (button_id);
CREATE INDEX ix_messages_result_id ON messages (result_id);
COMMIT;
