/** The statistics of shard copies, as records that add up. */
package dev.larch.node.monitoring.figures;
