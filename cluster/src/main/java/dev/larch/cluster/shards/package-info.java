/** This node's shard copies, and calls to copies wherever they are. */
package dev.larch.cluster.shards;
