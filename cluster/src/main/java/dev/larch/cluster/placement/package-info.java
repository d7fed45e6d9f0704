/** Where shard copies go and why, as a pure function of the cluster state. */
package dev.larch.cluster.placement;
