/** Queries that analyze their text. */
package dev.larch.search.query.text;
