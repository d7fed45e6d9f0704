package dev.larch.node.migration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.node.freeze.MigrationRecord;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.tasks.TaskControl;
import dev.larch.node.tasks.TaskId;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MigrationChangesTest {
    private static final String UUID = "uuid";
    private static final MigrationPlan PLAN = MigrationPlan.parse(JsonText.parseObject("""
            {"properties": {"n": {"type": "keyword"}}}"""));
    private static final MigrationSpec SPEC = new MigrationSpec("first", "test", UUID, PLAN, false);
    private static final MigrationSpec NEXT = new MigrationSpec("next", "test", UUID, PLAN, false);

    private ClusterState state = ClusterState.EMPTY;

    @BeforeEach
    void createIndexAndTask() {
        JsonObject mappings = JsonText.parseObject("""
                {"_doc": {"properties": {"n": {"type": "long"}}}}""");
        Unassigned why = Unassigned.because(Unassigned.Reason.INDEX_CREATED, 0);
        commit(state.withIndex(
                IndexMetadata.of("test", UUID, Settings.EMPTY, mappings),
                IndexRouting.create(1, RecoverySource.EMPTY, why)));
        runAsTask(SPEC, null);
    }

    private void commit(ClusterState next) {
        state = next.withVersion(state.version() + 1);
    }

    private void runAsTask(MigrationSpec spec, JsonObject checkpoint) {
        PersistentTask task = new PersistentTask(
                "n:1",
                new TaskId("n", 1),
                MigrationSpec.ACTION,
                spec.toParams(),
                checkpoint,
                null,
                new PersistentTask.Assignment(1, "n", "e", ""),
                TaskControl.Orders.FREE,
                null,
                Caller.SYSTEM,
                0);
        commit(PersistentTask.SECTION.put(state, task.id(), task));
    }

    private long begin(MigrationSpec spec) {
        commit(new MigrationChanges.BeginAttempt(spec).applyTo(state));
        return record() == null ? 0 : record().attempt();
    }

    private void decide(MigrationSpec spec, long attempt) {
        commit(new MigrationChanges.DecideSwitch(spec, attempt)
                .applyTo(
                        state,
                        index -> IndexSchema.of(
                                index.name(), index.uuid(), index.settings(), index.mappings(), Path.of("config"))));
    }

    private void end(MigrationSpec spec, boolean allSwitched) {
        commit(new MigrationChanges.EndMigration(spec, allSwitched).applyTo(state));
    }

    private MigrationRecord record() {
        return MigrationRecord.of(state, UUID);
    }

    private String mapping() {
        return JsonText.text(state.index("test").mappings());
    }

    @Test
    void theDecisionAndTheNewMappingAreOneChange() {
        long attempt = begin(SPEC);
        assertThat(attempt).isEqualTo(state.version());
        assertThat(MigrationRecord.isSwitching(state, "test")).isFalse();
        decide(SPEC, attempt);
        assertThat(MigrationRecord.isSwitching(state, "test")).isTrue();
        assertThat(mapping()).contains("keyword");
        assertThat(record().mappingVersion()).isEqualTo(state.index("test").mappingVersion());
    }

    @Test
    void anAttemptThatAnotherHasReplacedIsNeverDecided() {
        long first = begin(SPEC);
        begin(SPEC);
        decide(SPEC, first);
        assertThat(record().isDecided()).isFalse();
        assertThat(mapping()).contains("long");
    }

    @Test
    void aDecisionOutlastsRepeatsUntilAllShardsHaveSwitched() {
        long attempt = begin(SPEC);
        decide(SPEC, attempt);
        MigrationRecord decided = record();
        begin(SPEC);
        decide(SPEC, attempt);
        end(SPEC, false);
        end(NEXT, true);
        assertThat(record()).isEqualTo(decided);
        end(SPEC, true);
        assertThat(record()).isNull();
    }

    @Test
    void anUndecidedMigrationEndsWithTheOldMapping() {
        long attempt = begin(SPEC);
        end(SPEC, false);
        decide(SPEC, attempt);
        assertThat(record()).isNull();
        assertThat(mapping()).contains("long");
    }

    @Test
    void aReplacedRunCannotBeginAgainOnceTheResultIsSaved() {
        runAsTask(SPEC, JsonObject.of("migrated", true));
        begin(SPEC);
        assertThat(record()).isNull();
    }

    @Test
    void aReplacedRunCannotOverwriteTheDecisionOfTheNextMigration() {
        runAsTask(NEXT, null);
        decide(NEXT, begin(NEXT));
        MigrationRecord decided = record();
        begin(SPEC);
        assertThat(record()).isEqualTo(decided);
    }

    @Test
    void aSpecComesBackFromItsTask() {
        assertThat(MigrationSpec.fromParams(SPEC.toParams())).isEqualTo(SPEC);
    }
}
