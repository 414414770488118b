-- Small, with what breaks queries: NULLs, namesakes, ties, a composite key, and untidy columns.
CREATE TABLE customer (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT, age INTEGER,
    referrer_id INTEGER REFERENCES customer (id)
);
INSERT INTO customer VALUES
    (1, 'Ann Lee', 'Paris', 30, NULL), (2, 'Bob Ray', 'Rome', 45, 1), (3, 'Ann Lee', 'Oslo', 45, 1),
    (4, 'Émile Roy', NULL, NULL, 2), (5, 'Dee Fox', 'Paris', 22, NULL), (6, 'Eve Kim', NULL, 30, 2);

CREATE TABLE product (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, price REAL, weight TEXT, launch_date TEXT,
    is_active TEXT
);
INSERT INTO product VALUES
    (1, 'Lamp', 20, '900', '3/9/2019', 'Y'), (2, 'Desk', 150, '12000', '11/25/2018', 'Y'),
    (3, '100% Wool', 20, '85', '1/15/2020', 'N'), (4, 'Pen_Set', 5, '', '12/31/2019', 'Y'),
    (5, 'Vase', NULL, '1000', NULL, 'N');

CREATE TABLE invoice (
    id INTEGER PRIMARY KEY, customer_id INTEGER REFERENCES customer (id), total INTEGER,
    invoice_date TEXT
);
INSERT INTO invoice VALUES
    (1, 1, 170, '2020-05-05 09:30:00'), (2, 1, 20, '2020-05-06 00:00:00'),
    (3, 2, 170, '2021-01-01 12:00:00'), (4, 3, 25, '2021-12-31 23:59:00'),
    (5, NULL, 5, '2022-02-02 08:00:00'), (6, 4, NULL, NULL), (7, 2, 20, '2020-05-04 10:00:00');

CREATE TABLE invoice_product (
    invoice_id INTEGER NOT NULL REFERENCES invoice (id),
    product_id INTEGER NOT NULL REFERENCES product (id),
    PRIMARY KEY (invoice_id, product_id)
);
INSERT INTO invoice_product VALUES
    (1, 1), (1, 2), (2, 1), (3, 2), (3, 3), (4, 1), (4, 4), (5, 4), (7, 3);
