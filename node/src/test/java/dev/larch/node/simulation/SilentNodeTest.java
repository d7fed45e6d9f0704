package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.IndexMetric;
import dev.larch.node.monitoring.figures.SearchFigures;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.nodes.NodeMetric;
import dev.larch.node.monitoring.nodes.NodeTargets;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.simulation.world.Machine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Searches of an index with a replica, while the node of one copy is paused. All times are simulated. */
class SilentNodeTest {
    private static final int DOCUMENTS = 8;
    private static final Duration PROMPTLY = Duration.ofMillis(100);

    private record Scene(Stage stage, Machine coordinator, Machine silent, Machine other) {
        Duration search(String preference) {
            long start = stage.world().test().nanos();
            SearchResponse response = coordinator
                    .ask(node -> {
                        IndexSelection index = IndexSelection.of(Stage.INDEX);
                        SearchOptions options = SearchOptions.DEFAULT.preferring(preference);
                        return node.searches().search(index, node.searches().parse(index, JsonObject.EMPTY), options);
                    })
                    .require("a search");
            assertThat(response.hits().hits()).hasSize(DOCUMENTS);
            return Duration.ofNanos(stage.world().test().nanos() - start);
        }

        String preferringSilent() {
            return "_prefer_nodes:" + silent.name();
        }

        void sleep(Duration duration) {
            stage.world().test().sleep(duration);
        }
    }

    private static void play(int shards, Consumer<Scene> script) {
        Stage.play(5, 3, stage -> {
            stage.createIndex(JsonObject.of("number_of_shards", shards));
            for (int id = 0; id < DOCUMENTS; id++) {
                assertThat(stage.write(Integer.toString(id))).isTrue();
            }
            stage.recover();
            stage.world().ask(node -> node.upkeep().refresh(IndexSelection.of(Stage.INDEX)));
            Machine coordinator = stage.world().machineOf(stage.shard().witness());
            Machine primary = stage.machineOf(stage.shard().primary());
            Machine replica = stage.machineOf(stage.shard().listedCopies().getLast());
            script.accept(new Scene(stage, coordinator, primary, replica));
        });
    }

    @Test
    void onlyOneSearchWaitsAndThatForHalfASecond() {
        play(1, scene -> {
            scene.silent.pause();

            List<Duration> times = new ArrayList<>();
            for (int search = 0; search < 20; search++) {
                times.add(scene.search(null));
            }

            assertThat(times).allMatch(time -> time.toMillis() < 600);
            assertThat(times).filteredOn(time -> time.compareTo(PROMPTLY) > 0).hasSize(1);
        });
    }

    @Test
    void withoutTheSettingASearchWaitsUntilTheNodeIsLost() {
        play(1, scene -> {
            Settings off = Settings.EMPTY.with("cluster.routing.use_adaptive_replica_selection", false);
            scene.coordinator
                    .ask(node -> node.clusterAdmin().settings().update(off, Settings.EMPTY, ChangeTimeouts.DEFAULT))
                    .require("changing the setting");
            scene.silent.pause();

            assertThat(scene.search(scene.preferringSilent())).isGreaterThan(Duration.ofSeconds(3));
        });
    }

    @Test
    void aCopyThatWasPassedOverIsWaitedForIfTheOtherFails() {
        play(1, scene -> {
            Runnable resume = scene.silent.pause();
            scene.stage.world().begin("fault", () -> {
                scene.sleep(Duration.ofMillis(400));
                scene.other.crash(false);
                scene.sleep(Duration.ofMillis(600));
                resume.run();
            });

            assertThat(scene.search(scene.preferringSilent())).isBetween(Duration.ofSeconds(1), Duration.ofSeconds(2));
        });
    }

    @Test
    void aLateAnswerIsReleasedAndTheNodeIsUsedAgain() {
        play(2, scene -> {
            Runnable resume = scene.silent.pause();
            scene.search(scene.preferringSilent());
            resume.run();
            scene.sleep(PROMPTLY);
            SearchFigures late = searchesOn(scene.silent);
            assertThat(late.counts().query().total()).isPositive();
            assertThat(late.openContexts()).isZero();

            assertThat(scene.search(scene.preferringSilent())).isLessThan(PROMPTLY);
            assertThat(searchesOn(scene.silent).counts().fetch().total()).isPositive();
        });
    }

    private static SearchFigures searchesOn(Machine machine) {
        NodeTargets local = NodeTargets.of(List.of("_local"));
        return machine.ask(node -> node.monitoring()
                        .nodeStatistics()
                        .of(local, Set.of(NodeMetric.INDICES), StatsScope.of(IndexMetric.SEARCH), Breakdown.NONE))
                .require("the statistics")
                .values()
                .getFirst()
                .requireCopies()
                .total()
                .search();
    }
}
