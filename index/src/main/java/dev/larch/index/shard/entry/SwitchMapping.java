package dev.larch.index.shard.entry;

import dev.larch.common.json.JsonObject;
import dev.larch.index.migration.MigrationPlan;

/**
 * Ends the freeze of an attempt by replacing every document with its migrated form. A copy has normally built those
 * beforehand; one that has not, builds them when it applies this.
 */
public record SwitchMapping(
        long attempt, String migrationId, MigrationPlan plan, long mappingVersion, JsonObject mappings)
        implements ShardEntry {}
