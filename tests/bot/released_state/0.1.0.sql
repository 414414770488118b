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
INSERT INTO "buttons" VALUES('c6a9d3ebc62988cbe0ede2cf',1,'85f1cad3896bd111bcfeeab3','{"answer":"1[[10]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('dd5aad64c8ba4054189be997',1,'85f1cad3896bd111bcfeeab3','{"answer":"1[[11]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('1bdbf92118a77ad889901c71',1,'85f1cad3896bd111bcfeeab3','{"kind":"sql","offset":0,"part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('d0bc7d07deab65dca97cd23b',1,'72d8acce71c489e06f4ad318','{"answer":"1[[2]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('6f2f7c6c4690256cecbc9fbe',1,'72d8acce71c489e06f4ad318','{"answer":"1[[1]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('168cbdf43175b238cd612476',1,'72d8acce71c489e06f4ad318','{"kind":"sql","offset":0,"part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('1667a5473600aaa1f1fc9844',1,'72d8acce71c489e06f4ad318','{"answer":"1[[2]]","kind":"summary","level":1,"part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('d5fd6f4852c50f32a8127fa3',1,'72d8acce71c489e06f4ad318','{"answer":"1[[2]]","kind":"example","part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('ef91dee834e7e9dd987cc4d7',1,'72d8acce71c489e06f4ad318','{"answer":"1[[2]]","kind":"source","offsets":[0],"part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('82b4dc6f619c16ca4da2ff98',1,'72d8acce71c489e06f4ad318','{"kind":"page","offset":0,"part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('741b0f34dac8e5062d7bb60c',1,'72d8acce71c489e06f4ad318','{"kind":"why","name":"upenn","negated":false,"part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('16323c11ec91fe1eb52f1582',1,'72d8acce71c489e06f4ad318','{"kind":"help","part":0}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('35c66066a91199de736ba2ad',1,'72d8acce71c489e06f4ad318','{"kind":"open"}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('5abc36e9fdf54e0cb1ffbf61',1,'72d8acce71c489e06f4ad318','{"kind":"say","text":"why 1"}','2026-12-21 06:22:25');
INSERT INTO "buttons" VALUES('3d335aae870461ce5f903634',1,'72d8acce71c489e06f4ad318','{"answer":"1[[2]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""},{"offset":0,"path":"1[[0],[1,4]]"}]}','2026-12-21 06:22:25');
CREATE TABLE contexts (
	chat_id BIGINT NOT NULL,
	topic_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	result_id VARCHAR(32) NOT NULL,
	PRIMARY KEY (chat_id, topic_id, user_id),
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "contexts" VALUES(1,0,1,'72d8acce71c489e06f4ad318');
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
INSERT INTO "messages" VALUES(1,7,'85f1cad3896bd111bcfeeab3');
CREATE TABLE results (
	id VARCHAR(32) NOT NULL,
	"database" VARCHAR(64) NOT NULL,
	chat_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	reading TEXT NOT NULL,
	created_at DATETIME DEFAULT CURRENT_TIMESTAMP NOT NULL,
	PRIMARY KEY (id)
);
INSERT INTO "results" VALUES('85f1cad3896bd111bcfeeab3','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"conf","link":null,"bridge":false,"noun":null,"wording":null,"span":null}],"outputs":[{"entity":0,"span":null,"kind":"thing"}],"conditions":[],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":true,"question":"","notes":[]}}','2026-12-21 06:22:25');
INSERT INTO "results" VALUES('72d8acce71c489e06f4ad318','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"org","link":null,"bridge":false,"noun":null,"wording":null,"span":null},{"id":1,"table":"author","link":{"parent":0,"pairs":[["oid","oid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":null},{"id":2,"table":"writes","link":{"parent":1,"pairs":[["aid","aid"]],"optional":false,"conditions":[]},"bridge":true,"noun":null,"wording":null,"span":null},{"id":3,"table":"pub","link":{"parent":2,"pairs":[["wid","wid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":null}],"outputs":[{"entity":0,"span":null,"kind":"thing"}],"conditions":[{"term":{"entity":3,"column":"pyear","noun":null,"span":null,"kind":"field"},"operator":">","operands":[{"value":2005,"kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":null,"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":true,"question":"","notes":[]}}','2026-12-21 06:22:25');
CREATE INDEX ix_buttons_result_id ON buttons (result_id);
CREATE INDEX ix_contexts_result_id ON contexts (result_id);
CREATE INDEX ix_messages_result_id ON messages (result_id);
COMMIT;
