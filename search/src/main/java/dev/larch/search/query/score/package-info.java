/** Queries that compute a score. */
package dev.larch.search.query.score;
