/** When and how a shard's segments are merged. */
package dev.larch.index.shard.merge;
