-- Each query must give the same rows when lifted as when it is run as written.
-- Plain
SELECT * FROM customer
select NAME from CUSTOMER where City = "Paris";
SELECT c.* FROM main.customer c WHERE 30 < c.age
SELECT DISTINCT city FROM customer
SELECT name, age + 1 AS next FROM customer WHERE next > 31 ORDER BY next DESC, 1
SELECT name FROM customer WHERE city <> 'Paris'
SELECT name FROM customer WHERE NOT (city = 'Paris' OR age > 40)
SELECT name FROM customer WHERE city NOT IN ('Paris', NULL)
SELECT name FROM customer WHERE city = NULL
SELECT name FROM customer WHERE city IS NULL OR age NOT BETWEEN 25 AND 40
SELECT name FROM customer WHERE city IS NOT 'Paris'
SELECT a.id, b.id FROM customer a, customer b WHERE a.city IS b.city
SELECT a.id, b.id FROM customer a, customer b WHERE a.city IS NOT b.city
SELECT name FROM customer WHERE referrer_id AND 1 = 1 AND TRUE
SELECT name FROM customer WHERE NOT TRUE
SELECT name FROM customer WHERE name LIKE '%LEE' OR name LIKE 'é%'
SELECT name FROM product WHERE name LIKE '%!%%' ESCAPE '!'
SELECT name FROM product WHERE name NOT LIKE '%!_%' ESCAPE '!'
SELECT name FROM product WHERE name NOT LIKE '_a%'
SELECT name FROM product WHERE weight > 500
SELECT name FROM customer ORDER BY age NULLS LAST, id
SELECT name FROM customer ORDER BY age DESC NULLS FIRST, id LIMIT 2
SELECT name FROM customer ORDER BY age LIMIT 1
SELECT name FROM customer LIMIT 2
SELECT age FROM customer ORDER BY age DESC LIMIT 2
SELECT DISTINCT age FROM customer ORDER BY age DESC LIMIT 2
SELECT 'yes', name FROM customer LIMIT 0

-- Formulas
SELECT total / 7, total / 7.0, -total, total % 7, total - (id - 1), (total + 1) * 2 FROM invoice
SELECT name || ' of ' || city, upper(name), length(name), substr(name, 2, 3) FROM customer
SELECT (age + 1) || 'x', 2 * (age || '0') FROM customer
SELECT coalesce(city, name, '?'), ifnull(age, 0), nullif(age, 30), instr(name, 'e') FROM customer
SELECT round(price / 3, 1), abs(price - 30), CAST(weight AS INTEGER), trim(name) FROM product
SELECT strftime('%Y', invoice_date) AS year, sum(total) FROM invoice GROUP BY year
SELECT id FROM invoice WHERE date(invoice_date, '+1 day') = '2020-05-06'
SELECT id, julianday(invoice_date) - julianday('2020-01-01') FROM invoice
SELECT name, CASE WHEN age < 25 THEN 'young' WHEN age IN (30, 31) THEN 'mid' END FROM customer
SELECT name, CASE city WHEN 'Paris' THEN 1 ELSE 0 END, iif(age IS NULL, 1, 2) FROM customer
SELECT 100.0 * sum(CASE WHEN city LIKE 'p%' AND NOT age > 25 THEN 1 ELSE 0 END) / count(*) FROM customer
SELECT count(*) FILTER (WHERE age > 25), sum(age BETWEEN 20 AND 30) FROM customer

-- Joins
SELECT c.name, i.total FROM customer c JOIN invoice i ON i.customer_id = c.id
SELECT c.name FROM invoice i, customer c WHERE i.customer_id = c.id AND i.total > 100
SELECT p.name FROM customer c JOIN invoice i JOIN invoice_product l JOIN product p ON c.id = i.customer_id AND l.invoice_id = i.id AND p.id = l.product_id WHERE c.city = 'Paris'
SELECT * FROM customer JOIN invoice USING (id)
SELECT * FROM invoice NATURAL JOIN product
SELECT a.name, b.name FROM customer a JOIN customer b ON a.referrer_id = b.id
SELECT a.name, b.name FROM customer a JOIN customer b ON a.age < b.age
SELECT c.name, i.total FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id
SELECT i.total, c.name FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id AND i.total > 100
SELECT c.name FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id WHERE i.total > 100
SELECT c.name, l.product_id FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id JOIN invoice_product l ON l.invoice_id = i.id
SELECT c.name FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id WHERE i.id IS NULL
SELECT c.name FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id WHERE i.total IS NULL
SELECT c.name, i.total FROM invoice i RIGHT JOIN customer c ON i.customer_id = c.id
SELECT c.name FROM customer c JOIN invoice i ON i.customer_id = c.id ORDER BY c.id LIMIT 2

-- Groups
SELECT count(*), count(city), count(DISTINCT city), avg(age), min(age), max(age) FROM customer
SELECT 'all', count(1) FROM customer WHERE age > 100
SELECT name, max(price) FROM product
SELECT city, count(*) FROM customer GROUP BY 1
SELECT name, count(*) FROM customer GROUP BY name
SELECT count(*) FROM customer GROUP BY city
SELECT city FROM customer GROUP BY city HAVING count(*) > 1 AND city > 'A'
SELECT c.name, count(*) FROM customer c JOIN invoice i ON i.customer_id = c.id GROUP BY i.customer_id
SELECT c.name, count(i.id), count(*), count(i.total) FROM customer c LEFT JOIN invoice i ON i.customer_id = c.id GROUP BY c.id
SELECT count(DISTINCT i.customer_id) FROM customer c JOIN invoice i ON i.customer_id = c.id
SELECT sum(i.total), count(i.id), count(*) FROM invoice i JOIN invoice_product l ON l.invoice_id = i.id
SELECT count(*) FROM customer, product
SELECT DISTINCT c.age FROM customer c JOIN invoice i ON i.customer_id = c.id GROUP BY c.id HAVING sum(total) > 20
SELECT customer_id, sum(total) AS spent FROM invoice GROUP BY customer_id HAVING spent > 10 ORDER BY spent, 1

-- Subqueries
SELECT name FROM customer WHERE age > (SELECT avg(age) FROM customer)
SELECT name FROM customer WHERE id = (SELECT customer_id FROM invoice ORDER BY invoice_date DESC LIMIT 1)
SELECT name FROM customer WHERE id IN (SELECT customer_id FROM invoice)
SELECT name FROM customer WHERE id NOT IN (SELECT customer_id FROM invoice)
SELECT name FROM customer WHERE id NOT IN (SELECT customer_id FROM invoice WHERE total > 10)
SELECT name FROM product WHERE id NOT IN (SELECT product_id FROM invoice_product)
SELECT name FROM customer WHERE id IN (SELECT customer_id FROM invoice GROUP BY 1 HAVING count(*) > 1)
SELECT name FROM customer WHERE id IN (SELECT customer_id FROM invoice ORDER BY total DESC LIMIT 2)
SELECT name FROM customer WHERE (city, age) IN (SELECT city, max(age) FROM customer GROUP BY city)
SELECT name FROM customer c WHERE EXISTS (SELECT 1 FROM invoice WHERE customer_id = c.id)
SELECT name FROM customer c WHERE NOT EXISTS (SELECT * FROM invoice WHERE customer_id = c.id)
SELECT name FROM customer c WHERE NOT EXISTS (SELECT 1 FROM customer d WHERE d.city = c.city AND d.age = 30)
SELECT name FROM customer WHERE NOT EXISTS (SELECT 1 FROM customer d WHERE d.age > customer.age)
SELECT name FROM customer c WHERE EXISTS (SELECT 1 FROM invoice WHERE customer_id = c.id GROUP BY customer_id HAVING count(*) > 1)
SELECT name, (SELECT count(*) FROM invoice WHERE customer_id = customer.id) FROM customer
SELECT id FROM invoice i WHERE total = (SELECT max(total) FROM invoice WHERE customer_id = i.customer_id)
SELECT name FROM product p WHERE NOT EXISTS (SELECT 1 FROM invoice i WHERE total = 170 AND NOT EXISTS (SELECT 1 FROM invoice_product WHERE invoice_id = i.id AND product_id = p.id))

-- Sets
SELECT name FROM customer UNION SELECT name FROM product ORDER BY name DESC LIMIT 4
SELECT name FROM product WHERE price > 100 UNION ALL SELECT name FROM product WHERE price > 10
SELECT count(*) FROM customer UNION SELECT count(*) FROM invoice
SELECT customer_id FROM invoice GROUP BY 1 HAVING count(*) > 1 UNION SELECT id FROM customer WHERE age < 25
SELECT city FROM customer INTERSECT SELECT city FROM customer WHERE age = 30
SELECT city FROM customer EXCEPT SELECT city FROM customer WHERE age = 30
SELECT city, age FROM customer EXCEPT SELECT city, age FROM customer WHERE id > 3
SELECT name FROM customer EXCEPT SELECT name FROM customer WHERE city = 'Oslo'
SELECT id FROM customer EXCEPT SELECT customer_id FROM invoice
SELECT id FROM product UNION SELECT id FROM invoice EXCEPT SELECT referrer_id FROM customer
SELECT name FROM customer WHERE id IN (SELECT referrer_id FROM customer UNION SELECT product_id FROM invoice_product)
SELECT * FROM (SELECT name FROM product ORDER BY price DESC LIMIT 1) UNION SELECT name FROM customer

-- Subqueries in FROM, and CTEs
SELECT n FROM (SELECT name AS n, age FROM customer WHERE age > 25) WHERE age < 40
WITH old(who, years) AS (SELECT id, age FROM customer WHERE age > 25) SELECT years, sum(total) FROM old JOIN invoice ON customer_id = who GROUP BY years
SELECT c.name, big.total FROM customer c LEFT JOIN (SELECT * FROM invoice WHERE total > 100) big ON big.customer_id = c.id
SELECT * FROM (SELECT city, count(*) AS n FROM customer GROUP BY city) WHERE n > 1
SELECT c.name, s.spent FROM customer c JOIN (SELECT customer_id, sum(total) AS spent FROM invoice GROUP BY 1) s ON s.customer_id = c.id WHERE s.spent > 100
SELECT c.name, s.n FROM customer c LEFT JOIN (SELECT customer_id, count(*) AS n FROM invoice GROUP BY 1) s ON s.customer_id = c.id
SELECT avg(n), max(n) FROM (SELECT count(*) AS n FROM invoice GROUP BY customer_id)
WITH s AS (SELECT customer_id, sum(total) AS spent FROM invoice GROUP BY 1) SELECT name FROM s JOIN customer ON id = customer_id WHERE spent > (SELECT avg(spent) FROM s)
SELECT name FROM product, (SELECT avg(price) AS mean FROM product) WHERE price > mean
SELECT count(*) FROM (SELECT DISTINCT city FROM customer)
SELECT count(*) FROM (SELECT product_id FROM invoice_product GROUP BY 1 HAVING count(*) > 2)
SELECT count(*) FROM (SELECT name FROM customer WHERE age = 30 UNION SELECT name FROM customer WHERE age = 45)
SELECT sum(total) FROM (SELECT total FROM invoice ORDER BY total DESC LIMIT 3)
SELECT name FROM (SELECT name, price FROM product ORDER BY price DESC LIMIT 3) ORDER BY name
