/** A shard as the state machine of its log, and the stored form of its entries. */
package dev.larch.cluster.machine;
