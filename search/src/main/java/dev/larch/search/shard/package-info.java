/** One search on one shard: its first questions, its query and its fetch. */
package dev.larch.search.shard;
