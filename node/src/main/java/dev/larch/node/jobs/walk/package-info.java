/** Reads a job's documents on the node that has the shard. */
package dev.larch.node.jobs.walk;
