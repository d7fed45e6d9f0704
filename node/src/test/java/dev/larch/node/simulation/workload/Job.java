package dev.larch.node.simulation.workload;

import dev.larch.common.concurrent.Deadline;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.jobs.spec.JobConventions;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobRequest;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.World;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * An update by query or a reindex over a group of documents of its own. Its script counts how often it has passed over
 * each. A client meanwhile appends to the last of them, and the job must not undo that.
 */
final class Job implements Activity {
    private final World world;
    private final RandomGenerator random;
    private final Writes writes;
    private final String index;
    private final String group;
    private final JobKind kind;
    private final List<String> ids;
    private final Map<String, Fate> appended = new LinkedHashMap<>();
    private BackgroundTask task;

    Job(World world, Writes writes, String index, String group) {
        this.world = world;
        this.random = world.random();
        this.writes = writes;
        this.index = index;
        this.group = group;
        this.kind = Draws.oneIn(random, 3) ? JobKind.REINDEX : JobKind.UPDATE_BY_QUERY;
        this.ids = IntStream.range(0, random.nextInt(5, 14))
                .mapToObj(number -> group + "-" + number)
                .toList();
    }

    /** They are creations, so that one which is repeated or arrives late changes nothing. */
    List<Writes.Labelled> documents() {
        return ids.stream()
                .map(id -> new Writes.Labelled(
                        "",
                        Sources.write(
                                WriteAction.CREATE,
                                index,
                                id,
                                Sources.of(id).with("group", group).with("passes", 0))))
                .toList();
    }

    @Override
    public void perform(Deadline end) {
        world.test().sleep(Duration.ofMillis(random.nextLong(end.remaining().toMillis() * 2 / 3 + 1)));
        JobRequest request = request();
        double documentsPerSecond = Draws.oneOf(random, List.of(1.0, 2.0, 5.0, -1.0));
        world.commotion().raise();
        task = BackgroundTask.start(
                world, kind + " of " + group, node -> node.jobs().start(request, documentsPerSecond));
        for (int left = random.nextInt(3); left > 0; left--) {
            world.test().sleep(Draws.millis(random, 1, 3_000));
            String text = writes.newText();
            Writes.Labelled append = new Writes.Labelled(text, Sources.append(index, ids.getLast(), text));
            appended.put(text, Fate.of(writes.send(List.of(append)).getFirst().failure()));
        }
    }

    private JobRequest request() {
        JsonObject query = JsonObject.of("term", JsonObject.of("group", group));
        JsonObject options = JsonObject.of("conflicts", "proceed").with("slices", Draws.oneIn(random, 4) ? "2" : "1");
        JsonObject body = JsonObject.of("script", "ctx._source.passes += 1");
        int batch = random.nextInt(1, 5);
        if (kind == JobKind.REINDEX) {
            body = body.with(
                            "source",
                            JsonObject.of("index", index).with("query", query).with("size", batch))
                    .with("dest", JsonObject.of("index", group));
        } else {
            options = options.with("index", index).with("scroll_size", Integer.toString(batch));
            body = body.with("query", query);
        }
        int replicas = random.nextInt(Math.min(2, world.layout().dataNodes()));
        Settings defaults = Settings.EMPTY.with("index.number_of_replicas", replicas);
        return JobRequest.of(kind, options, body, new JobConventions(false, defaults));
    }

    @Override
    public void check(Holdings holdings) {
        Fate fate = task.fate();
        for (String id : ids) {
            Holdings.Document original = holdings.of(index).get(id);
            if (original == null || !original.text().startsWith(id)) {
                throw new AssertionError("the acknowledged document " + index + "/" + id + " is now " + original);
            }
            Holdings.Document written =
                    kind == JobKind.REINDEX ? holdings.of(group).get(id) : original;
            long passes = written == null ? 0 : written.source().get("passes").asInt("passes");
            // A job passes over a document that somebody else changes first, as a version conflict.
            boolean contested = id.equals(ids.getLast()) && !appended.isEmpty();
            (contested && fate == Fate.ACKNOWLEDGED ? Fate.UNKNOWN : fate)
                    .check(task.name() + ", for " + id + ",", passes);
        }
        String text = holdings.of(index).get(ids.getLast()).text();
        appended.forEach(
                (part, end) -> end.check("appending " + part + " to " + text, text.split(part, -1).length - 1));
        if (fate == Fate.ACKNOWLEDGED) {
            world.tally()
                    .count(kind == JobKind.REINDEX ? Happening.FINISHED_REINDEX : Happening.FINISHED_UPDATE_BY_QUERY);
        }
    }
}
