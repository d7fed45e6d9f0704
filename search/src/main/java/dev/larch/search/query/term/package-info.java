/** Queries on exact values. */
package dev.larch.search.query.term;
