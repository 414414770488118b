BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0004');
CREATE TABLE buttons (
	id VARCHAR(32) NOT NULL,
	chat_id BIGINT NOT NULL,
	result_id VARCHAR(32),
	action TEXT NOT NULL,
	created_at DATETIME DEFAULT CURRENT_TIMESTAMP NOT NULL, "database" VARCHAR(64),
	PRIMARY KEY (id),
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "buttons" VALUES('d1b952e4cf64273564e4bb7b',1,'0cfbd7a69485bab24bb626de','{"answer":"1[[10]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('f11bb4ff0314ba5ec4cb345a',1,'0cfbd7a69485bab24bb626de','{"answer":"1[[11]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('e97b3e35d54194ba3a88b964',1,'0cfbd7a69485bab24bb626de','{"kind":"sql","offset":0,"part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('810662893e889dd699979e59',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('7590fda54b58c0e29d2ab0e9',1,'33f5b011d3673dab48f06d46','{"answer":"1[[1]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('599a94daa48739b0d389a73c',1,'33f5b011d3673dab48f06d46','{"kind":"sql","offset":0,"part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('82c2db0703cec3febc47d140',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"summary","level":1,"part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('2df2674470608965b6d147d0',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"example","part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('e298ccbf313825bc22c30042',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"source","offsets":[0],"part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('d8073c345ccca320cc22038d',1,'33f5b011d3673dab48f06d46','{"kind":"page","offset":0,"part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('bfaeb2695a6afe3c2409b5a1',1,'33f5b011d3673dab48f06d46','{"kind":"why","name":"upenn","negated":false,"part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('8cc9fea1c25d43c77c30da44',1,'33f5b011d3673dab48f06d46','{"kind":"help","part":0}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('c9b3f0159a6d3e8c4c9362fd',1,'33f5b011d3673dab48f06d46','{"kind":"open"}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('3e85e857fba620f26759310d',1,'33f5b011d3673dab48f06d46','{"kind":"say","text":"why 1"}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('d0a9403b66bdf0f9e8c799bf',1,'33f5b011d3673dab48f06d46','{"answer":"1[[2]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""},{"offset":0,"path":"1[[0],[1,4]]"}]}','2026-12-21 06:26:09',NULL);
INSERT INTO "buttons" VALUES('1131eaa274ed8aa72356bd58',1,NULL,'{"kind":"say","text":"authors of UPENN"}','2026-12-21 17:56:09.086663','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('91903dc1d37e8c7568b5baab',1,NULL,'{"kind":"say","text":"authors who published papers in SIGMOD"}','2026-12-21 17:56:09.086652','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('a807bc0e56ed0764b1d424a1',1,NULL,'{"kind":"say","text":"which conference has the most papers?"}','2026-12-21 17:56:09.086669','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('2ae40ee0f46c83ba3f9218bc',1,'5dd532108022d030a2d79ab1','{"kind":"open"}','2026-12-21 17:56:09.030958','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('fbe69571e08fa96819232d7b',1,NULL,'{"kind":"unlearn","word":"clients"}','2026-12-21 17:56:09.045736','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('71528b188a137d6e7477f5f9',1,NULL,'{"kind":"meanings","offset":0,"part":0,"question":"clients who reviewed papers","word":"reviewed"}','2026-12-21 17:56:09.075553','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('cd791b9f36be267e1667a15e',1,'bbab7d889c10ca282d0b20ef','{"kind":"open"}','2026-12-21 17:56:09.075539','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('334a7eac75f1a05b1e8d205e',1,NULL,'{"kind":"meanings","offset":0,"part":0,"question":"zebras","word":"zebras"}','2026-12-21 17:56:09.086677','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('4b7b12eeb0e8e1f8b56fb158',1,'c3f9ef09a5d9dda931db1b15','{"kind":"sql","offset":0,"part":0}','2026-12-21 17:56:09.123886','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('4d70586fd59624412c0c2d7d',1,'c3f9ef09a5d9dda931db1b15','{"answer":"1[[2007]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.123879','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('9779dae7a99a8efeb91b1479',1,'c3f9ef09a5d9dda931db1b15','{"answer":"1[[2006]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.123870','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('9af83f9dd797efceea75e6df',1,'c3f9ef09a5d9dda931db1b15','{"answer":"1[[2014]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.123855','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('ba9ff82516d149a0d066029a',1,'c3f9ef09a5d9dda931db1b15','{"kind":"chart"}','2026-12-21 17:56:09.123898','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('e30b5be81417158d336f1378',1,'c3f9ef09a5d9dda931db1b15','{"kind":"export"}','2026-12-21 17:56:09.123892','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('f9e8b6b73683441be5f67d6f',1,'c3f9ef09a5d9dda931db1b15','{"kind":"dispute"}','2026-12-21 17:56:09.123904','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('6b44ae434969915e46edf3b7',1,'c3f9ef09a5d9dda931db1b15','{"kind":"open"}','2026-12-21 17:56:09.141353','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('451258c9ac523008e762a7fc',1,'fda464801603cdfdb8f6ff13','{"answer":"1[[4]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.164847','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('49a4fe73bd8c4c830677721c',1,'fda464801603cdfdb8f6ff13','{"answer":"1[[5]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.164862','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('a1a553c8a4908d0efb713d29',1,'fda464801603cdfdb8f6ff13','{"kind":"dispute"}','2026-12-21 17:56:09.164881','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('c8c508e16daa86af81409784',1,'fda464801603cdfdb8f6ff13','{"kind":"sql","offset":0,"part":0}','2026-12-21 17:56:09.164869','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('e86a03c11df8c9998035bbbe',1,'fda464801603cdfdb8f6ff13','{"kind":"export"}','2026-12-21 17:56:09.164875','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('12ecb9d31c470a8d1eab5eb4',1,'d3498a891c295403e16054d4','{"kind":"dispute"}','2026-12-21 17:56:09.203673','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('150746e835f04a56c1f8cda8',1,'d3498a891c295403e16054d4','{"answer":"1[[4]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.203634','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('27b8e6fbe2f1d9b1757a7b16',1,'d3498a891c295403e16054d4','{"answer":"1[[5]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.203648','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('3b017ccbe7841347fabe59d5',1,'d3498a891c295403e16054d4','{"kind":"sql","offset":0,"part":0}','2026-12-21 17:56:09.203655','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('972941d864883173fb6c50b3',1,'d3498a891c295403e16054d4','{"kind":"export"}','2026-12-21 17:56:09.203661','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('a51ac341f6910a7c63fd7ead',1,'d3498a891c295403e16054d4','{"kind":"undo"}','2026-12-21 17:56:09.203667','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('472223a69ae5595d642e2d89',1,'d3498a891c295403e16054d4','{"kind":"page","offset":0,"part":0}','2026-12-21 17:56:09.236190','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('3334496c9d8324b01a872838',1,'857ad578690697888fdb67d6','{"kind":"sql","offset":0,"part":0}','2026-12-21 17:56:09.263694','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('9e593f8b11fbc38aae7f4012',1,'857ad578690697888fdb67d6','{"kind":"export"}','2026-12-21 17:56:09.263700','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('be51a8d505b85a194bebeacc',1,'857ad578690697888fdb67d6','{"kind":"dispute"}','2026-12-21 17:56:09.263706','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('d955cd817761cef5db834c13',1,'857ad578690697888fdb67d6','{"answer":"1[[4]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.263681','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('3f06769d4dacb5adba77cd9f',1,'857ad578690697888fdb67d6','{"kind":"page","offset":0,"part":0}','2026-12-21 17:56:09.276670','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('b65d4caeac77e9327027c965',1,'857ad578690697888fdb67d6','{"answer":"1[[4]]","kind":"example","part":0}','2026-12-21 17:56:09.276649','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('e44ff9a92dd1c09e2e6163ae',1,'857ad578690697888fdb67d6','{"answer":"1[[4]]","kind":"source","offsets":[0],"part":0}','2026-12-21 17:56:09.276663','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('24cbe596f758d7008b7ec92f',1,'1fd0c3631a462ae51c3c1780','{"kind":"export"}','2026-12-21 17:56:09.296212','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('29626579bc29cbc116dbc5ed',1,'1fd0c3631a462ae51c3c1780','{"answer":"1[[5]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.296187','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('5c19d2c8ec5ae2ff5b0f950a',1,'1fd0c3631a462ae51c3c1780','{"kind":"dispute"}','2026-12-21 17:56:09.296252','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('92f2b03c215a962f419f351f',1,'1fd0c3631a462ae51c3c1780','{"answer":"1[[4]]","kind":"detail","part":0,"trail":[{"offset":0,"path":""}]}','2026-12-21 17:56:09.296164','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
INSERT INTO "buttons" VALUES('afd0364a9281b560f0a1720c',1,'1fd0c3631a462ae51c3c1780','{"kind":"sql","offset":0,"part":0}','2026-12-21 17:56:09.296200','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07');
CREATE TABLE choices (
	chat_id BIGINT NOT NULL, 
	topic_id BIGINT NOT NULL, 
	user_id BIGINT NOT NULL, 
	"database" VARCHAR(64) NOT NULL, 
	PRIMARY KEY (chat_id, topic_id, user_id)
);
CREATE TABLE contexts (
	chat_id BIGINT NOT NULL,
	topic_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	result_id VARCHAR(32) NOT NULL,
	PRIMARY KEY (chat_id, topic_id, user_id),
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "contexts" VALUES(1,0,1,'1fd0c3631a462ae51c3c1780');
CREATE TABLE disputes (
	result_id VARCHAR(32) NOT NULL, 
	"database" VARCHAR(64) NOT NULL, 
	"case" TEXT NOT NULL, 
	created_at DATETIME DEFAULT CURRENT_TIMESTAMP NOT NULL, 
	PRIMARY KEY (result_id)
);
INSERT INTO "disputes" VALUES('c3f9ef09a5d9dda931db1b15','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07','{"question": "number of papers per year", "sql": null, "read_as": "number of papers, for each year", "to_do": "Write the SQL that was meant. Leave null if the database cannot answer this."}','2026-12-21 17:56:09');
CREATE TABLE history (
	id INTEGER NOT NULL, 
	chat_id BIGINT NOT NULL, 
	user_id BIGINT NOT NULL, 
	result_id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "history" VALUES(1,1,1,'c3f9ef09a5d9dda931db1b15');
INSERT INTO "history" VALUES(2,1,1,'fda464801603cdfdb8f6ff13');
INSERT INTO "history" VALUES(3,1,1,'d3498a891c295403e16054d4');
INSERT INTO "history" VALUES(4,1,1,'857ad578690697888fdb67d6');
INSERT INTO "history" VALUES(5,1,1,'1fd0c3631a462ae51c3c1780');
CREATE TABLE invitations (
	digest VARCHAR(64) NOT NULL,
	role VARCHAR(16) NOT NULL,
	expires_at DATETIME NOT NULL,
	PRIMARY KEY (digest)
);
CREATE TABLE lessons (
	"database" VARCHAR(64) NOT NULL, 
	user_id BIGINT NOT NULL, 
	"key" TEXT NOT NULL, 
	word TEXT NOT NULL, 
	meaning TEXT NOT NULL, 
	PRIMARY KEY ("database", user_id, "key")
);
INSERT INTO "lessons" VALUES('382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,'client','clients','authors');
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
CREATE TABLE moves (
	chat_id BIGINT NOT NULL, 
	former_id BIGINT NOT NULL, 
	PRIMARY KEY (chat_id)
);
CREATE TABLE results (
	id VARCHAR(32) NOT NULL,
	"database" VARCHAR(64) NOT NULL,
	chat_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	reading TEXT NOT NULL,
	created_at DATETIME DEFAULT CURRENT_TIMESTAMP NOT NULL, typed TEXT DEFAULT '' NOT NULL, previous_id VARCHAR(32),
	PRIMARY KEY (id)
);
INSERT INTO "results" VALUES('0cfbd7a69485bab24bb626de','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"conf","link":null,"bridge":false,"noun":null,"wording":null,"span":null}],"outputs":[{"entity":0,"span":null,"kind":"thing"}],"conditions":[],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":true,"question":"","notes":[]}}','2026-12-21 06:26:09','',NULL);
INSERT INTO "results" VALUES('33f5b011d3673dab48f06d46','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"org","link":null,"bridge":false,"noun":null,"wording":null,"span":null},{"id":1,"table":"author","link":{"parent":0,"pairs":[["oid","oid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":null},{"id":2,"table":"writes","link":{"parent":1,"pairs":[["aid","aid"]],"optional":false,"conditions":[]},"bridge":true,"noun":null,"wording":null,"span":null},{"id":3,"table":"pub","link":{"parent":2,"pairs":[["wid","wid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":null}],"outputs":[{"entity":0,"span":null,"kind":"thing"}],"conditions":[{"term":{"entity":3,"column":"pyear","noun":null,"span":null,"kind":"field"},"operator":">","operands":[{"value":2005,"kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":null,"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":true,"question":"","notes":[]}}','2026-12-21 06:26:09','',NULL);
INSERT INTO "results" VALUES('5dd532108022d030a2d79ab1','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":2,"table":"pub","link":null,"bridge":false,"noun":null,"wording":null,"span":null,"spared":null},{"id":1,"table":"writes","link":{"parent":2,"pairs":[["wid","wid"]],"optional":false,"conditions":[]},"bridge":true,"noun":null,"wording":null,"span":null,"spared":null},{"id":0,"table":"author","link":{"parent":1,"pairs":[["aid","aid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":null,"spared":null}],"outputs":[{"entity":2,"span":null,"kind":"thing"}],"conditions":[{"term":{"entity":0,"column":"aname","noun":null,"span":null,"kind":"field"},"operator":"=","operands":[{"value":"Tova M.","kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":null,"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"","notes":[],"edited":false}}','2026-12-21 17:56:09','','33f5b011d3673dab48f06d46');
INSERT INTO "results" VALUES('f62e52127eb5ccb94f659b8c','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"author","link":null,"bridge":false,"noun":null,"wording":null,"span":null,"spared":null}],"outputs":[{"entity":0,"span":null,"kind":"thing"}],"conditions":[{"term":{"entity":0,"column":"aname","noun":null,"span":null,"kind":"field"},"operator":"=","operands":[{"value":"Tova M.","kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":null,"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"","notes":[],"edited":false}}','2026-12-21 17:56:09','','33f5b011d3673dab48f06d46');
INSERT INTO "results" VALUES('bbab7d889c10ca282d0b20ef','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"author","link":null,"bridge":false,"noun":"author","wording":null,"span":{"start":0,"end":7,"text":"authors"},"spared":null},{"id":1,"table":"writes","link":{"parent":0,"pairs":[["aid","aid"]],"optional":false,"conditions":[]},"bridge":true,"noun":null,"wording":null,"span":null,"spared":null},{"id":2,"table":"pub","link":{"parent":1,"pairs":[["wid","wid"]],"optional":false,"conditions":[]},"bridge":false,"noun":"paper","wording":null,"span":{"start":21,"end":27,"text":"papers"},"spared":null}],"outputs":[{"entity":0,"span":{"start":0,"end":7,"text":"authors"},"kind":"thing"}],"conditions":[],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"authors who reviewed papers","notes":["As taught, \u201cclients\u201d means authors."],"edited":false}}','2026-12-21 17:56:09','clients who reviewed papers','f62e52127eb5ccb94f659b8c');
INSERT INTO "results" VALUES('c3f9ef09a5d9dda931db1b15','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"pub","link":null,"bridge":false,"noun":"paper","wording":null,"span":{"start":10,"end":16,"text":"papers"},"spared":null}],"outputs":[{"entity":0,"column":"pyear","noun":"year","span":{"start":21,"end":25,"text":"year"},"kind":"field"},{"function":"count","term":{"entity":0,"span":{"start":10,"end":16,"text":"papers"},"kind":"thing"},"distinct":false,"span":{"start":10,"end":16,"text":"papers"},"kind":"aggregate"}],"conditions":[],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"number of papers per year","notes":[],"edited":false}}','2026-12-21 17:56:09','number of papers per year','f62e52127eb5ccb94f659b8c');
INSERT INTO "results" VALUES('fda464801603cdfdb8f6ff13','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"author","link":null,"bridge":false,"noun":"author","wording":null,"span":{"start":0,"end":7,"text":"authors"},"spared":null},{"id":1,"table":"org","link":{"parent":0,"pairs":[["oid","oid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":{"form":"preposition","verb":null,"past":false,"preposition":"from","span":null},"span":{"start":13,"end":16,"text":"TAU"},"spared":null}],"outputs":[{"entity":0,"span":{"start":0,"end":7,"text":"authors"},"kind":"thing"}],"conditions":[{"term":{"entity":1,"column":"oname","noun":null,"span":null,"kind":"field"},"operator":"=","operands":[{"value":"TAU","kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":{"start":13,"end":16,"text":"TAU"},"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"authors from TAU","notes":[],"edited":false}}','2026-12-21 17:56:09','authors from TAU','c3f9ef09a5d9dda931db1b15');
INSERT INTO "results" VALUES('d3498a891c295403e16054d4','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"author","link":null,"bridge":false,"noun":"author","wording":null,"span":{"start":0,"end":7,"text":"authors"},"spared":null},{"id":1,"table":"org","link":{"parent":0,"pairs":[["oid","oid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":{"form":"preposition","verb":null,"past":false,"preposition":"from","span":null},"span":{"start":13,"end":16,"text":"TAU"},"spared":null},{"id":3,"table":"writes","link":{"parent":0,"pairs":[["aid","aid"]],"optional":false,"conditions":[]},"bridge":true,"noun":null,"wording":null,"span":null,"spared":null},{"id":4,"table":"pub","link":{"parent":3,"pairs":[["wid","wid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":null,"span":{"start":8,"end":18,"text":"after 2010"},"spared":null}],"outputs":[{"entity":0,"span":{"start":0,"end":7,"text":"authors"},"kind":"thing"}],"conditions":[{"term":{"entity":1,"column":"oname","noun":null,"span":null,"kind":"field"},"operator":"=","operands":[{"value":"TAU","kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":{"start":13,"end":16,"text":"TAU"},"kind":"comparison"},{"term":{"entity":4,"column":"pyear","noun":null,"span":{"start":8,"end":18,"text":"after 2010"},"kind":"field"},"operator":">","operands":[{"value":2010,"kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":{"start":8,"end":18,"text":"after 2010"},"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"","notes":[],"edited":true}}','2026-12-21 17:56:09','only after 2010','fda464801603cdfdb8f6ff13');
INSERT INTO "results" VALUES('857ad578690697888fdb67d6','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"author","link":null,"bridge":false,"noun":"author","wording":null,"span":{"start":0,"end":7,"text":"authors"},"spared":null},{"id":1,"table":"writes","link":{"parent":0,"pairs":[["aid","aid"]],"optional":false,"conditions":[]},"bridge":true,"noun":null,"wording":null,"span":null,"spared":null},{"id":2,"table":"pub","link":{"parent":1,"pairs":[["wid","wid"]],"optional":false,"conditions":[]},"bridge":false,"noun":"paper","wording":{"form":"active","verb":"publish","past":true,"preposition":null,"span":{"start":12,"end":21,"text":"published"}},"span":{"start":22,"end":28,"text":"papers"},"spared":null},{"id":3,"table":"conf","link":{"parent":2,"pairs":[["cid","cid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":{"form":"preposition","verb":null,"past":false,"preposition":"in","span":null},"span":{"start":32,"end":36,"text":"VLDB"},"spared":null}],"outputs":[{"entity":0,"span":{"start":0,"end":7,"text":"authors"},"kind":"thing"}],"conditions":[{"term":{"entity":3,"column":"cname","noun":null,"span":null,"kind":"field"},"operator":"=","operands":[{"value":"VLDB","kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":{"start":32,"end":36,"text":"VLDB"},"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"authors who published papers in VLDB","notes":[],"edited":false}}','2026-12-21 17:56:09','authors who published papers in VLDB','d3498a891c295403e16054d4');
INSERT INTO "results" VALUES('1fd0c3631a462ae51c3c1780','382635c9325bf3273d195ff1b8a44e5b11afd7d97addeb8863ea35feb98c1a07',1,1,'{"version":1,"reading":{"entities":[{"id":0,"table":"author","link":null,"bridge":false,"noun":"author","wording":null,"span":{"start":0,"end":7,"text":"authors"},"spared":null},{"id":1,"table":"org","link":{"parent":0,"pairs":[["oid","oid"]],"optional":false,"conditions":[]},"bridge":false,"noun":null,"wording":{"form":"preposition","verb":null,"past":false,"preposition":"from","span":null},"span":{"start":13,"end":16,"text":"TAU"},"spared":null}],"outputs":[{"entity":0,"span":{"start":0,"end":7,"text":"authors"},"kind":"thing"}],"conditions":[{"term":{"entity":1,"column":"oname","noun":null,"span":null,"kind":"field"},"operator":"=","operands":[{"value":"TAU","kind":"constant"}],"negated":false,"wording":null,"guessed_from":null,"span":{"start":13,"end":16,"text":"TAU"},"kind":"comparison"}],"per":[],"having":[],"order":[],"limit":null,"union":[],"sql_semantics":false,"question":"authors from TAU","notes":[],"edited":false}}','2026-12-21 17:56:09','authors from TAU','857ad578690697888fdb67d6');
CREATE TABLE shortcuts (
	chat_id BIGINT NOT NULL,
	topic_id BIGINT NOT NULL,
	user_id BIGINT NOT NULL,
	word VARCHAR(32) NOT NULL,
	button_id VARCHAR(32) NOT NULL,
	PRIMARY KEY (chat_id, topic_id, user_id, word),
	FOREIGN KEY(button_id) REFERENCES buttons (id) ON DELETE CASCADE
);
INSERT INTO "shortcuts" VALUES(1,0,1,'2','29626579bc29cbc116dbc5ed');
INSERT INTO "shortcuts" VALUES(1,0,1,'1','92f2b03c215a962f419f351f');
CREATE TABLE sightings (
	result_id VARCHAR(32) NOT NULL, 
	subject VARCHAR(32) NOT NULL, 
	digest VARCHAR(32) NOT NULL, 
	PRIMARY KEY (result_id, subject), 
	FOREIGN KEY(result_id) REFERENCES results (id) ON DELETE CASCADE
);
INSERT INTO "sightings" VALUES('c3f9ef09a5d9dda931db1b15','7f726dae58473cbd7782f5ce','ce87293992de7574eb9c95c7');
INSERT INTO "sightings" VALUES('c3f9ef09a5d9dda931db1b15','c3e004b3be64eba5d2faed23','d1b53f2cf1f3ea6778e10f28');
INSERT INTO "sightings" VALUES('c3f9ef09a5d9dda931db1b15','f7f8068a36df458631f3ec54','6964f747a3a04d152b3facf3');
INSERT INTO "sightings" VALUES('c3f9ef09a5d9dda931db1b15','total','6238c1f0b6c9936990c21473');
INSERT INTO "sightings" VALUES('fda464801603cdfdb8f6ff13','10a182ce3c43f2c22b656c23','4436aff681e4d70c1597cdd7');
INSERT INTO "sightings" VALUES('fda464801603cdfdb8f6ff13','4841ccaab5caf0945cd03ed5','ab7fa8463f09371860981f86');
INSERT INTO "sightings" VALUES('fda464801603cdfdb8f6ff13','total','dd408cdd10937e0a880c389d');
INSERT INTO "sightings" VALUES('d3498a891c295403e16054d4','10a182ce3c43f2c22b656c23','a25fe3d7ffd9f62c1e213f95');
INSERT INTO "sightings" VALUES('d3498a891c295403e16054d4','4841ccaab5caf0945cd03ed5','c40729d815774eaee84aceac');
INSERT INTO "sightings" VALUES('d3498a891c295403e16054d4','total','dd408cdd10937e0a880c389d');
INSERT INTO "sightings" VALUES('857ad578690697888fdb67d6','10a182ce3c43f2c22b656c23','12c8d58a4f8fd4027384dc52');
INSERT INTO "sightings" VALUES('857ad578690697888fdb67d6','total','902a7e1237f375f9588bac15');
INSERT INTO "sightings" VALUES('1fd0c3631a462ae51c3c1780','10a182ce3c43f2c22b656c23','4436aff681e4d70c1597cdd7');
INSERT INTO "sightings" VALUES('1fd0c3631a462ae51c3c1780','4841ccaab5caf0945cd03ed5','ab7fa8463f09371860981f86');
INSERT INTO "sightings" VALUES('1fd0c3631a462ae51c3c1780','total','dd408cdd10937e0a880c389d');
CREATE TABLE updates (
	id BIGINT NOT NULL, 
	chat_id BIGINT NOT NULL, 
	user_id BIGINT NOT NULL, 
	is_cancel BOOLEAN NOT NULL, 
	created_at DATETIME DEFAULT CURRENT_TIMESTAMP NOT NULL, 
	PRIMARY KEY (id)
);
CREATE INDEX ix_buttons_result_id ON buttons (result_id);
CREATE INDEX ix_contexts_result_id ON contexts (result_id);
CREATE INDEX ix_shortcuts_button_id ON shortcuts (button_id);
CREATE INDEX ix_messages_result_id ON messages (result_id);
CREATE INDEX ix_history_result_id ON history (result_id);
CREATE INDEX ix_history_chat_id ON history (chat_id);
COMMIT;
