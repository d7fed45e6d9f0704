package dev.larch.node.simulation.workload;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.write.BulkItem;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.RefreshPolicy;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Defects;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.Reply;
import dev.larch.node.simulation.world.World;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Sends writes through any node, and counts how they ended. */
final class Writes {
    private final World world;
    private int texts;

    Writes(World world) {
        this.world = world;
    }

    /** A text that no other write has, and that is no part of another. */
    String newText() {
        return "<" + texts++ + ">";
    }

    /** @param text names the write in the trace */
    record Labelled(String text, WriteRequest request) {}

    /** One result for each write. */
    List<WriteResult> send(List<Labelled> writes) {
        BulkOptions options = new BulkOptions(
                Draws.oneIn(world.random(), 40) ? RefreshPolicy.IMMEDIATE : RefreshPolicy.NONE,
                Duration.ofSeconds(Draws.oneOf(world.random(), List.of(1, 5, 15))),
                ActiveShardCount.DEFAULT,
                Set.of(),
                false,
                Settings.EMPTY);
        List<WriteRequest> requests = writes.stream().map(Labelled::request).toList();
        world.event("sends " + writes.stream().map(Writes::describe).toList());
        Reply<List<BulkItem>> reply = world.ask(node -> node.documents().bulk(requests, options));
        List<WriteResult> results = new ArrayList<>();
        for (Labelled write : writes) {
            WriteResult result = reply.succeeded()
                    ? reply.value().get(results.size()).result()
                    : WriteResult.failed(reply.failure());
            record(reply.node() + " answers " + describe(write), result);
            results.add(result);
        }
        return results;
    }

    private static String describe(Labelled write) {
        WriteRequest request = write.request();
        return request.action() + " " + request.index() + "/" + request.id() + " " + write.text();
    }

    private void record(String what, WriteResult result) {
        LarchException failure = result.failure();
        Defects.check(world.timeline(), failure);
        if (failure == null) {
            world.event(what + ": " + result.outcome() + " as " + result.seqNo() + " in term " + result.primaryTerm());
        } else {
            world.event(what + ": " + failure.code());
            world.timeline().trace().note(() -> "  " + failure.reason());
        }
        world.tally()
                .count(
                        switch (Fate.of(failure)) {
                            case ACKNOWLEDGED -> Happening.ACKNOWLEDGED_WRITE;
                            case REFUSED -> Happening.REFUSED_WRITE;
                            case UNKNOWN -> Happening.UNANSWERED_WRITE;
                        });
    }
}
