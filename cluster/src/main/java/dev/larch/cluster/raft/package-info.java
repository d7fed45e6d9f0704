/** Consensus groups on Apache Ratis. No other package sees Ratis. */
package dev.larch.cluster.raft;
