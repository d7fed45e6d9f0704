package dev.larch.node.rollover;

import static dev.larch.node.fixtures.States.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.settings.Settings;
import dev.larch.node.fixtures.LoneNode;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.names.NameTable;
import dev.larch.node.names.Named;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.upkeep.ShardUpkeep;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RolloversTest {
    @RegisterExtension
    private final LoneNode lone = new LoneNode();

    private Rollovers.Result roll(String target, String conditions, boolean dryRun) {
        Rollovers.RolloverRequest request = new Rollovers.RolloverRequest(
                target,
                null,
                IndexDefinition.EMPTY,
                RolloverConditions.parse(json(conditions)),
                Settings.EMPTY,
                dryRun);
        return lone.node().rollovers().rollOver(request, ActiveShardCount.DEFAULT, ChangeTimeouts.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            59999, 9, 1023, ''
            60000, 9, 1023, max_age
            59999, 10, 1023, max_docs
            59999, 9, 1024, max_size
            -5, 11, 2048, max_docs max_size
            """)
    void aConditionIsMetFromItsLimitOn(long ageMillis, long documents, long bytes, String expected) {
        RolloverConditions conditions =
                RolloverConditions.parse(json("{'max_age':'1m', 'max_docs':10, 'max_size':'1kb'}"));
        ShardUpkeep.Size size = new ShardUpkeep.Size(documents, bytes, 0, ShardUpkeep.Size.NONE.oldestLucene());

        List<String> met = conditions.evaluate(ageMillis, size).stream()
                .filter(RolloverConditions.Outcome::met)
                .map(RolloverConditions.Outcome::name)
                .toList();
        assertThat(String.join(" ", met)).isEqualTo(expected);
    }

    @Test
    void oneConditionIsEnoughAndIsRecordedOnTheOldIndex() {
        lone.create("<logs-{now/d}-1>", "{'aliases':{'logs':{'filter':{'match_all':{}}}}}");
        String conditions = "{'max_age':'1d', 'max_docs':5}";
        assertThat(roll("logs", conditions, false).rolledOver()).isFalse();

        lone.advance(Duration.ofDays(1));
        Rollovers.Result result = roll("logs", conditions, false);
        IndexMetadata old = lone.index("logs-2024.03.22-1");
        assertThat(result.newIndex()).isEqualTo("logs-2024.03.23-000002");
        assertThat(old.aliases()).isEmpty();
        assertThat(old.rollovers().object("logs").object("met_conditions")).isEqualTo(json("{'max_age':'1d'}"));
        assertThat(lone.index(result.newIndex()).aliases().get("logs").filter()).isEqualTo(json("{'match_all':{}}"));
    }

    @Test
    void anAliasWithAMarkedWriteIndexKeepsTheOldOneForReading() {
        lone.create("logs-1", "{'aliases':{'logs':{'is_write_index':true}}}");
        roll("logs", "{}", false);

        Named alias = new NameTable(lone.node().names().state()).find("logs");
        assertThat(alias.indices()).extracting(IndexMetadata::name).containsExactly("logs-000002", "logs-1");
        assertThat(alias.writeIndex().name()).isEqualTo("logs-000002");
    }

    @Test
    void aDryRunReportsAndChangesNothing() {
        lone.create("logs-1", "{'aliases':{'logs':{}}}");
        Rollovers.Result result = roll("logs", "{'max_docs':0}", true);

        assertThat(result.rolledOver()).isFalse();
        assertThat(result.conditions()).containsExactly(new RolloverConditions.Outcome("max_docs", 0L, true));
        assertThat(lone.node().names().state().indices()).containsOnlyKeys("logs-1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            absent     | rollover target [absent] does not exist
            logs-1     | rollover target is a [concrete index]
            both       | does not point to a write index
            unnumbered | does not match pattern
            logs       | already exists as alias
            """)
    void refuses(String target, String reason) {
        lone.create("logs-1", "{'aliases':{'logs':{}, 'both':{}}}");
        lone.create("plain", "{'aliases':{'unnumbered':{}, 'both':{}, 'logs-000002':{}}}");

        assertThatThrownBy(() -> roll(target, "{}", true)).hasMessageContaining(reason);
    }
}
