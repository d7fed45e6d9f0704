package dev.larch.index.shard.entry;

import dev.larch.common.json.JsonObject;

/**
 * Holds the shard's documents and mapping as they are until a migration is decided. Batches are turned away meanwhile,
 * and their senders try again.
 *
 * @param attempt names this attempt to switch; it rises, so that a late entry of an earlier one does nothing
 */
public record FreezeWrites(long attempt, long mappingVersion, JsonObject mappings) implements ShardEntry {}
