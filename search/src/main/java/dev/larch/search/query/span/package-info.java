/** Span queries. */
package dev.larch.search.query.span;
