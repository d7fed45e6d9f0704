/** The intervals query. */
package dev.larch.search.query.intervals;
