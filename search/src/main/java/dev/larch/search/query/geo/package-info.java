/** Queries on places. */
package dev.larch.search.query.geo;
