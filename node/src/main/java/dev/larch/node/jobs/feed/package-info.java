/** Where a job gets its documents: this cluster's shards, or another server. */
package dev.larch.node.jobs.feed;
