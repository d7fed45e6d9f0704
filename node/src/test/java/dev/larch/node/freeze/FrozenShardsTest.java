package dev.larch.node.freeze;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import java.util.List;
import org.junit.jupiter.api.Test;

class FrozenShardsTest {
    private static final String UUID = "uuid";
    private static final long ATTEMPT = 7;
    private static final MigrationPlan PLAN = MigrationPlan.parse(JsonObject.of("remove", "old"));
    private static final JsonObject MAPPINGS = JsonObject.of("_doc", JsonObject.EMPTY);

    private static ClusterState with(long attempt, long mappingVersion) {
        return new MigrationRecord("id", PLAN, attempt, mappingVersion, MAPPINGS)
                .storedIn(ClusterState.EMPTY.withVersion(9), UUID);
    }

    private static ShardEntry decisionIn(ClusterState state) {
        return FrozenShards.decisionOn(ATTEMPT, UUID, state);
    }

    @Test
    void aShardStaysFrozenWhileItsAttemptIsOpen() {
        assertThat(decisionIn(with(ATTEMPT, 0))).isNull();
    }

    @Test
    void aStateFromBeforeTheAttemptDecidesNothing() {
        assertThat(decisionIn(ClusterState.EMPTY.withVersion(ATTEMPT - 1))).isNull();
        assertThat(decisionIn(with(3, 0).withVersion(ATTEMPT - 1))).isNull();
    }

    @Test
    void aShardThawsOnceItsAttemptCannotBeDecided() {
        ClusterState abandoned = new AbandonAttempt(UUID, ATTEMPT).applyTo(with(ATTEMPT, 0));
        assertThat(List.of(abandoned, with(8, 0), with(8, 4), ClusterState.EMPTY.withVersion(ATTEMPT)))
                .extracting(FrozenShardsTest::decisionIn)
                .containsOnly(new ThawWrites(ATTEMPT));
    }

    @Test
    void aDecidedSwitchCannotBeAbandoned() {
        ClusterState state = new AbandonAttempt(UUID, ATTEMPT).applyTo(with(ATTEMPT, 4));
        assertThat(decisionIn(state)).isEqualTo(new SwitchMapping(ATTEMPT, "id", PLAN, 4, MAPPINGS));
    }

    @Test
    void abandoningAnOldAttemptLeavesTheNewOne() {
        ClusterState state = with(8, 0);
        assertThat(new AbandonAttempt(UUID, ATTEMPT).applyTo(state)).isSameAs(state);
    }

    @Test
    void theStoredFormStaysAsItWasReleased() {
        JsonObject stored = JsonText.parseObject("""
                {"id": "id", "plan": {"properties": {}, "rename": {}, "remove": ["old"], "settings": {}},
                 "attempt": 7, "mapping_version": 4, "mappings": {"_doc": {}}}""");
        assertThat(JsonText.text(with(ATTEMPT, 4).section("migrations").get(UUID)))
                .isEqualTo(JsonText.text(stored));
        assertThat(MigrationRecord.of(ClusterState.EMPTY.withEntry("migrations", UUID, stored), UUID))
                .isEqualTo(new MigrationRecord("id", PLAN, ATTEMPT, 4, MAPPINGS));
    }
}
