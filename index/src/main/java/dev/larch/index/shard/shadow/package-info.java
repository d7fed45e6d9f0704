/** The second index that a migration builds beside a shard. */
package dev.larch.index.shard.shadow;
