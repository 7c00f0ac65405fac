-- A workspace as format 1 stores it, with invented data. Every later version must open it. Never edit it.
PRAGMA application_id = 1196639048;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE content (
    hash TEXT PRIMARY KEY,  -- SHA-256 of the uncompressed bytes
    data BLOB NOT NULL      -- short JSON as text; anything else compressed with zlib
);
INSERT INTO "content" VALUES('532ba51015d137ed1c38a3cb3ca11a12584fd907ea1f354324e8420405b09b6e','{"name":"Invented","start":"2027-02-01","schedule_until":"2027-02-05","planning_months":1,"types":{"EM":{"emergency":true}},"roads":{"file":"roads.osm"}}');
INSERT INTO "content" VALUES('f3d0f048e22935035d2a6fcb86855a47dbbc81bd671c9d66ee2bb7df8e69e0ea','{"columns":["base","lat","lon"],"rows":[["São João","-29","-52"]]}');
INSERT INTO "content" VALUES('a035430c535ea55af366e4d222856ddedf2af2fe0f4e403c87fcb80879b19149','{"columns":["team","base"],"rows":[["T1","São João"],["T2","São João"]]}');
INSERT INTO "content" VALUES('c29a096ceabc173dc13678a05537b50b8d83e7c76f96f978b886875cef62befb','{"columns":["work","deadline","lat","lon","Ordem"],"rows":[["W1","2027-02-05","-29.01","-51.95","007"],["W2","2027-02-05","-29","-51.9","008"]]}');
INSERT INTO "content" VALUES('1b4534651b9b31119ed3f31a6e1ce62c527a4ef232ed7e67d52c3b311280627c','{"columns":["work","phase","hours","teams","fixed_date"],"rows":[["W1","1","4","1",""],["W2","1","4","2","2027-02-03"]]}');
INSERT INTO "content" VALUES('f4ea1786efece98a88fe53ae8ab899a5e0cdacdab71e8b831ccddf9f426986a1','{"columns":["type","month","hours"],"rows":[["EM","2027-02","16"]]}');
INSERT INTO "content" VALUES('e193b314bdae9fefaf6e54e8d9c85bb3acc2c3bd5241d1c5332b7877c4cdcf86',X'785E6D8FD10A83300C457FA5E4DD5A2B0E84B67E4BA19D96593BAAB8F9F74BB0E0067B09B9C9C9BD440DEF38B3DDE735A44543C3050C46A5355E33C16F60D4929C67C121026CB69B864AF6D8D151D549A8BF0879115C107E420DEFBB1FAEFDE38410312F7B9430F4752CFB3B055348116762112D89CD8EECA1610AE384D7C0760DCF1CA2CD076D6B9C61C5C7CC0789CD44C3');
INSERT INTO "content" VALUES('bdc12c0c379d127d12e3da3ca15939890766ec269cd294b025778a063187ed30','{"start":"2027-02-01","until":"2027-02-05","works":{"W1":["São João",null],"W2":["São João",null]}}');
INSERT INTO "content" VALUES('c08211f652140b5e8d5ffb5b9445f948f7d5e81678d6db8e4bfe106a466b02ff','{"São João":{"point":[-29.0,-52.0],"precision":"coordinates","source":"typed","note":"","town":"","town_size":0,"candidates":[]},"W1":{"point":[-29.01,-51.95],"precision":"coordinates","source":"typed","note":"","town":"","town_size":0,"candidates":[]},"W2":{"point":[-29.0,-51.9],"precision":"coordinates","source":"typed","note":"","town":"","town_size":0,"candidates":[]}}');
INSERT INTO "content" VALUES('91b4a40688e95b9695e58dea218e5d4a396d56049bccf77512a62ca04af05e27','["São João","W1","W2"]');
INSERT INTO "content" VALUES('80d8ded4e71915dec634bc20b0dea3366c7136aba4a486e606b458af1237deb3',X'785E6360606078B165B1C38B2DCA8E201AC8C5E0030009810DFD');
INSERT INTO "content" VALUES('54dec90c4bc6fd65becf327ca1213ee98b37e509101573b9ae3f7ec0c32b0633','{"sites":{"W1":"São João","W2":"São João","São João":"São João"},"proximity":{"São João":{"São João":0}}}');
INSERT INTO "content" VALUES('6b7b6d3da5dd4d1240883a9c6b196dfc2532d766d6270f5ee2e8542113bb1873','{"allocations":[["2027-02-01","W2","São João",280],["2027-02-01","W1","São João",250]],"months":[["2027-02-01","São João",21120,530,0,960,false]],"reserves":[["2027-02-01","EM","São João",960]],"weeks":[["T1",["2027-02-05","2027-02-04","2027-02-03","2027-02-02","2027-02-01"],120],["T2",["2027-02-05","2027-02-04","2027-02-03","2027-02-02","2027-02-01"],120]],"kept":[]}');
INSERT INTO "content" VALUES('01a9f1a3c62f82711c4ca743fbaa19a043f6c584e1ff32030c2e404b8df8d5b4','{"columns":["date","team","kind","work","phase","start","end","hours"],"rows":[["2027-02-01","T1","work","W1","1","07:35","11:35","4.00"],["2027-02-03","T1","work","W2","1","07:40","09:40","2.00"],["2027-02-03","T2","work","W2","1","07:40","09:40","2.00"],["2027-02-05","T1","reserve","","","","","2.00"],["2027-02-05","T2","reserve","","","","","2.00"]]}');
INSERT INTO "content" VALUES('809b4a158e6dcf970ff296eb7467a9f4ccdcd2ec3f8b48fd48384e4af1730e2d','[["São João","W1",[-290000000,-520000000,-100000,500000]],["São João","W2",[-290000000,-520000000,-100000,500000,100000,500000]],["W1","São João",[-290100000,-519500000,100000,-500000]],["W2","São João",[-290000000,-519000000,-100000,-500000,100000,-500000]]]');
INSERT INTO "content" VALUES('4f53cda18c2baa0c0354bb5f9a3ecbe5ed12ab4d8e11ba873c2f11161202b945','[]');
INSERT INTO "content" VALUES('2f085e66b375762440a912bed158272e0bd0506a7bb4e2a5a98c55b05827ae7c','{"columns":["date","work","phase","status","hours_left","reason","team","hours"],"rows":[["2027-02-01","W1","1","partly","1.5","","T1","4"]]}');
INSERT INTO "content" VALUES('63674d91cd9677d87d4f10b1708a27f6f09403584c175d73181cc0168d117b85','{"allocations":[["2027-02-01","W2","São João",280],["2027-02-01","W1","São João",250]],"months":[["2027-02-01","São João",21120,530,0,960,false]],"reserves":[["2027-02-01","EM","São João",960]],"weeks":[["T1",["2027-02-05","2027-02-04","2027-02-03","2027-02-02","2027-02-01"],120],["T2",["2027-02-05","2027-02-04","2027-02-03","2027-02-02","2027-02-01"],120]],"kept":["W1","W2"]}');
INSERT INTO "content" VALUES('0b7034f09a7a5cc1e7e33281164876c551bf659bd5aec239792f2b054b1eef03','{"columns":["date","team","kind","work","phase","start","end","hours","replanned_from"],"rows":[["2027-02-01","T1","work","W1","1","07:35","11:35","4.00","2027-02-02"],["2027-02-02","T1","work","W1","1","07:35","09:05","1.50","2027-02-02"],["2027-02-03","T2","work","W2","1","07:40","09:40","2.00","2027-02-02"],["2027-02-03","T1","work","W2","1","07:40","09:40","2.00","2027-02-02"],["2027-02-05","T1","reserve","","","","","2.00","2027-02-02"],["2027-02-05","T2","reserve","","","","","2.00","2027-02-02"]]}');
CREATE TABLE links (
    token TEXT PRIMARY KEY,
    team TEXT NOT NULL,
    made_at TEXT NOT NULL,
    revoked_at TEXT
);
INSERT INTO "links" VALUES('live-link','T1','2026-12-20T04:57:48+00:00',NULL);
INSERT INTO "links" VALUES('revoked-link','T2','2026-12-20T04:57:48+00:00','2026-12-20T04:57:48+00:00');
CREATE TABLE memory (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL     -- JSON
);
INSERT INTO "memory" VALUES('workspace.road_file','{"folder":"","digest":"e193b314bdae9fefaf6e54e8d9c85bb3"}');
INSERT INTO "memory" VALUES('access.password','{"n":32768,"r":8,"p":3,"salt":"1b92274b85b26026a8629c63fd45ce5d","scrypt":"9748c9dffcf5ddde01fbffa0e33bd579e84284fb66bc412b4170e43aa393f533ffacaa2cc6d7ed551cfd8e4b169b19a3bcb86ee159a1bca968611cf836a467b1"}');
CREATE TABLE parts (
    owner TEXT NOT NULL,    -- 'input', 'imported', 'roads' or 'schedule:ID'
    name TEXT NOT NULL,
    hash TEXT NOT NULL REFERENCES content,
    PRIMARY KEY (owner, name)
);
INSERT INTO "parts" VALUES('roads','roads.osm','e193b314bdae9fefaf6e54e8d9c85bb3acc2c3bd5241d1c5332b7877c4cdcf86');
INSERT INTO "parts" VALUES('schedule:1','settings','532ba51015d137ed1c38a3cb3ca11a12584fd907ea1f354324e8420405b09b6e');
INSERT INTO "parts" VALUES('schedule:1','table:bases','f3d0f048e22935035d2a6fcb86855a47dbbc81bd671c9d66ee2bb7df8e69e0ea');
INSERT INTO "parts" VALUES('schedule:1','table:teams','a035430c535ea55af366e4d222856ddedf2af2fe0f4e403c87fcb80879b19149');
INSERT INTO "parts" VALUES('schedule:1','table:works','c29a096ceabc173dc13678a05537b50b8d83e7c76f96f978b886875cef62befb');
INSERT INTO "parts" VALUES('schedule:1','table:phases','1b4534651b9b31119ed3f31a6e1ce62c527a4ef232ed7e67d52c3b311280627c');
INSERT INTO "parts" VALUES('schedule:1','table:reserves','f4ea1786efece98a88fe53ae8ab899a5e0cdacdab71e8b831ccddf9f426986a1');
INSERT INTO "parts" VALUES('schedule:1','resolved','bdc12c0c379d127d12e3da3ca15939890766ec269cd294b025778a063187ed30');
INSERT INTO "parts" VALUES('schedule:1','positions','c08211f652140b5e8d5ffb5b9445f948f7d5e81678d6db8e4bfe106a466b02ff');
INSERT INTO "parts" VALUES('schedule:1','sites','91b4a40688e95b9695e58dea218e5d4a396d56049bccf77512a62ca04af05e27');
INSERT INTO "parts" VALUES('schedule:1','travel','80d8ded4e71915dec634bc20b0dea3366c7136aba4a486e606b458af1237deb3');
INSERT INTO "parts" VALUES('schedule:1','regions','54dec90c4bc6fd65becf327ca1213ee98b37e509101573b9ae3f7ec0c32b0633');
INSERT INTO "parts" VALUES('schedule:1','plan','6b7b6d3da5dd4d1240883a9c6b196dfc2532d766d6270f5ee2e8542113bb1873');
INSERT INTO "parts" VALUES('schedule:1','schedule','01a9f1a3c62f82711c4ca743fbaa19a043f6c584e1ff32030c2e404b8df8d5b4');
INSERT INTO "parts" VALUES('schedule:1','lines','809b4a158e6dcf970ff296eb7467a9f4ccdcd2ec3f8b48fd48384e4af1730e2d');
INSERT INTO "parts" VALUES('schedule:1','notes','4f53cda18c2baa0c0354bb5f9a3ecbe5ed12ab4d8e11ba873c2f11161202b945');
INSERT INTO "parts" VALUES('input','settings','532ba51015d137ed1c38a3cb3ca11a12584fd907ea1f354324e8420405b09b6e');
INSERT INTO "parts" VALUES('input','table:bases','f3d0f048e22935035d2a6fcb86855a47dbbc81bd671c9d66ee2bb7df8e69e0ea');
INSERT INTO "parts" VALUES('input','table:teams','a035430c535ea55af366e4d222856ddedf2af2fe0f4e403c87fcb80879b19149');
INSERT INTO "parts" VALUES('input','table:works','c29a096ceabc173dc13678a05537b50b8d83e7c76f96f978b886875cef62befb');
INSERT INTO "parts" VALUES('input','table:phases','1b4534651b9b31119ed3f31a6e1ce62c527a4ef232ed7e67d52c3b311280627c');
INSERT INTO "parts" VALUES('input','table:reserves','f4ea1786efece98a88fe53ae8ab899a5e0cdacdab71e8b831ccddf9f426986a1');
INSERT INTO "parts" VALUES('input','table:progress','2f085e66b375762440a912bed158272e0bd0506a7bb4e2a5a98c55b05827ae7c');
INSERT INTO "parts" VALUES('schedule:2','settings','532ba51015d137ed1c38a3cb3ca11a12584fd907ea1f354324e8420405b09b6e');
INSERT INTO "parts" VALUES('schedule:2','table:bases','f3d0f048e22935035d2a6fcb86855a47dbbc81bd671c9d66ee2bb7df8e69e0ea');
INSERT INTO "parts" VALUES('schedule:2','table:teams','a035430c535ea55af366e4d222856ddedf2af2fe0f4e403c87fcb80879b19149');
INSERT INTO "parts" VALUES('schedule:2','table:works','c29a096ceabc173dc13678a05537b50b8d83e7c76f96f978b886875cef62befb');
INSERT INTO "parts" VALUES('schedule:2','table:phases','1b4534651b9b31119ed3f31a6e1ce62c527a4ef232ed7e67d52c3b311280627c');
INSERT INTO "parts" VALUES('schedule:2','table:reserves','f4ea1786efece98a88fe53ae8ab899a5e0cdacdab71e8b831ccddf9f426986a1');
INSERT INTO "parts" VALUES('schedule:2','table:progress','2f085e66b375762440a912bed158272e0bd0506a7bb4e2a5a98c55b05827ae7c');
INSERT INTO "parts" VALUES('schedule:2','resolved','bdc12c0c379d127d12e3da3ca15939890766ec269cd294b025778a063187ed30');
INSERT INTO "parts" VALUES('schedule:2','positions','c08211f652140b5e8d5ffb5b9445f948f7d5e81678d6db8e4bfe106a466b02ff');
INSERT INTO "parts" VALUES('schedule:2','sites','91b4a40688e95b9695e58dea218e5d4a396d56049bccf77512a62ca04af05e27');
INSERT INTO "parts" VALUES('schedule:2','travel','80d8ded4e71915dec634bc20b0dea3366c7136aba4a486e606b458af1237deb3');
INSERT INTO "parts" VALUES('schedule:2','regions','54dec90c4bc6fd65becf327ca1213ee98b37e509101573b9ae3f7ec0c32b0633');
INSERT INTO "parts" VALUES('schedule:2','plan','63674d91cd9677d87d4f10b1708a27f6f09403584c175d73181cc0168d117b85');
INSERT INTO "parts" VALUES('schedule:2','schedule','0b7034f09a7a5cc1e7e33281164876c551bf659bd5aec239792f2b054b1eef03');
INSERT INTO "parts" VALUES('schedule:2','lines','809b4a158e6dcf970ff296eb7467a9f4ccdcd2ec3f8b48fd48384e4af1730e2d');
INSERT INTO "parts" VALUES('schedule:2','notes','4f53cda18c2baa0c0354bb5f9a3ecbe5ed12ab4d8e11ba873c2f11161202b945');
CREATE TABLE publications (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    schedule INTEGER NOT NULL REFERENCES schedules,
    published_at TEXT NOT NULL
);
INSERT INTO "publications" VALUES(1,1,'2026-12-20T04:57:48+00:00');
CREATE TABLE reports (
    id TEXT PRIMARY KEY,    -- chosen by the tablet, so that a report sent twice is taken once
    received_at TEXT NOT NULL
);
INSERT INTO "reports" VALUES('T1/report-1','2026-12-20T04:57:48+00:00');
CREATE TABLE schedules (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,     -- JSON
    method TEXT NOT NULL,
    saved_at TEXT NOT NULL
);
INSERT INTO "schedules" VALUES(1,'""','classic','2026-12-20T04:57:48+00:00');
INSERT INTO "schedules" VALUES(2,'"Chuva"','classic','2026-12-20T04:57:48+00:00');
CREATE INDEX parts_by_hash ON parts (hash);
CREATE UNIQUE INDEX one_live_link ON links (team) WHERE revoked_at IS NULL;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('schedules',2);
INSERT INTO "sqlite_sequence" VALUES('publications',1);
COMMIT;
