/** What a query is: a record that is parsed once, and becomes a Lucene query on each shard. */
package dev.larch.search.query;
