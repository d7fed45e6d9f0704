/** Measuring the shard copies of indices, and emptying their caches. */
package dev.larch.node.monitoring.indices;
