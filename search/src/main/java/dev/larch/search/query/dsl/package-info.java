/** The table of query types, and the parser of the query DSL. */
package dev.larch.search.query.dsl;
