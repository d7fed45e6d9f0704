/** The percolate query. */
package dev.larch.search.query.percolate;
