/** Where shard copies came from, and which nodes hold their files. */
package dev.larch.node.monitoring.origins;
