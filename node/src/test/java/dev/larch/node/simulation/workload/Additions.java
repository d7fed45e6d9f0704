package dev.larch.node.simulation.workload;

import dev.larch.common.json.JsonObject;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.World;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Documents that are written once, under a generated id. Some expire, and some bring a new field. */
final class Additions {
    private static final Duration SHORT_LIFE = Duration.ofSeconds(2);
    private static final Duration LONG_LIFE = Duration.ofDays(30);

    private final World world;
    private final List<Added> added = new ArrayList<>();

    private record Added(String index, String text, Duration life, Fate fate) {}

    Additions(World world) {
        this.world = world;
    }

    PendingWrite write(String index, String text) {
        Duration life =
                Draws.oneIn(world.random(), 3) ? Draws.oneOf(world.random(), List.of(SHORT_LIFE, LONG_LIFE)) : null;
        JsonObject source = Sources.of(text);
        if (Draws.oneIn(world.random(), 25)) {
            source = source.with("field" + world.random().nextInt(3), 1);
        }
        WriteRequest request = Sources.write(WriteAction.INDEX, index, null, source)
                .withDetails(
                        new WriteDetails(null, false, null, null, life == null ? null : life.toMillis(), null, null));
        return new PendingWrite(
                new Writes.Labelled(text, request),
                result -> added.add(new Added(index, text, life, Fate.of(result.failure()))));
    }

    void check(Holdings holdings) {
        for (Added each : added) {
            List<Holdings.Document> found = holdings.of(each.index()).values().stream()
                    .filter(document -> document.text().equals(each.text()))
                    .toList();
            String what = "the addition of " + each.text() + " to " + each.index();
            if (SHORT_LIFE.equals(each.life())) {
                if (!found.isEmpty()) {
                    throw new AssertionError(what + " has not expired: " + found);
                }
                world.tally().count(Happening.EXPIRED_DOCUMENT, each.fate() == Fate.ACKNOWLEDGED ? 1 : 0);
            } else {
                each.fate().check(what, found.size());
            }
            if (found.stream().anyMatch(document -> document.expires() != (each.life() != null))) {
                throw new AssertionError(what + " has not kept its expiry: " + found);
            }
        }
    }
}
