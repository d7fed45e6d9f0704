/** The counters of a shard. */
package dev.larch.index.shard.stats;
