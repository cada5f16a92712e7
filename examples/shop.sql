-- A record shop. shop.sqlite is made by:  sqlite3 shop.sqlite < shop.sql
PRAGMA page_size = 512;

CREATE TABLE Artist (
    ArtistId INTEGER PRIMARY KEY,
    Name     TEXT NOT NULL UNIQUE
);
CREATE TABLE Album (
    AlbumId  INTEGER PRIMARY KEY,
    Title    TEXT NOT NULL,
    ArtistId INTEGER NOT NULL REFERENCES Artist,
    Price    NUMERIC CHECK (Price > 0)
);

INSERT INTO Artist VALUES (1, 'The Puffins');
INSERT INTO Album VALUES (1, 'Low Tide', 1, 9.5);
