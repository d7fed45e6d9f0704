/** A migration's record in the cluster state, and the thawing of the shards that it froze. */
package dev.larch.node.freeze;
