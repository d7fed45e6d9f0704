/** Keeps the copies of a shard in step, and its voters as the cluster state wants them. */
package dev.larch.cluster.replication;
