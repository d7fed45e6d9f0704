/** The writes and deletions that a shard's readers may not show yet. */
package dev.larch.index.shard.recent;
