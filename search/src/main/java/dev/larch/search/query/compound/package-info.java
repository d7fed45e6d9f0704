/** Queries that wrap others. */
package dev.larch.search.query.compound;
