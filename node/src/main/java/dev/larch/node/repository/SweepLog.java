package dev.larch.node.repository;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.blobs.BlobStore;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Orders the sweeps of a repository against its snapshots, without a lock. It is a run of numbered records, of which only
 * the newest counts; its number is the generation. A record is put only if its number is free, so of two writers who have
 * read the same record, one loses.
 *
 * <p>A sweep writes three records: it announces itself, condemns the garbage that it then finds, and says when that is
 * gone. It may stall anywhere, for any time, so whoever comes next does not wait. They call off a sweep that is only
 * announced, and remove what another has condemned. The key of a removed blob is never used again, so the stalled sweep
 * does no harm when it wakes.
 */
record SweepLog(Metadata metadata) {
    private static final String PREFIX = "sweeps/";
    private static final Pattern RECORD = Pattern.compile(PREFIX + "[1-9]\\d{0,17}");
    private static final int ATTEMPTS = 20;

    private enum Stage {
        ANNOUNCED,
        CONDEMNED,
        SETTLED
    }

    /** It is 0 until the first sweep. */
    long generation() {
        return numbers().max().orElse(0);
    }

    /** Ends the sweep that is under way, if any, and returns the generation from which on no blob is condemned. */
    long settle(Consumer<List<String>> eraser) {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            long generation = generation();
            JsonFields newest = generation == 0 ? null : readIfNewest(generation);
            if (generation == 0 || (newest != null && newest.choice("stage", Stage.CONDEMNED) == Stage.SETTLED)) {
                return generation;
            }
            if (newest != null) {
                eraser.accept(newest.strings("keys"));
                append(generation, Stage.SETTLED, List.of());
            }
        }
        throw contended();
    }

    /** Lets the passes of all running snapshots lapse, and returns the generation of the announcement. */
    long announce(Consumer<List<String>> eraser) {
        long settled = settle(eraser);
        if (!append(settled, Stage.ANNOUNCED, List.of())) {
            throw contended();
        }
        return settled + 1;
    }

    /** Removes the garbage, which was found after the announcement, unless the sweep was called off meanwhile. */
    void carryOut(long announced, List<String> garbage, Consumer<List<String>> eraser) {
        if (!append(announced, Stage.CONDEMNED, garbage)) {
            throw contended();
        }
        eraser.accept(garbage);
        append(announced + 1, Stage.SETTLED, List.of());
    }

    /** Returns whether the new record is the newest. Its number may also have been free for having been used long ago. */
    private boolean append(long after, Stage stage, List<String> keys) {
        JsonObject record = JsonObject.of("stage", Scalars.nameOf(stage)).with("keys", keys);
        if (!metadata.writeIfAbsent(PREFIX + (after + 1), record) || generation() != after + 1) {
            return false;
        }
        metadata.delete(numbers()
                .filter(number -> number <= after)
                .mapToObj(number -> PREFIX + number)
                .toList());
        return true;
    }

    /** Returns null if the record has been superseded, since its number may then hold a latecomer's that never counted. */
    private @Nullable JsonFields readIfNewest(long generation) {
        try {
            JsonObject record = metadata.read(PREFIX + generation);
            return generation() == generation ? record.fields("sweep") : null;
        } catch (LarchException failure) {
            if (generation() == generation) {
                throw failure;
            }
            return null;
        }
    }

    private LongStream numbers() {
        return metadata.list(PREFIX).stream()
                .map(BlobStore.Listed::key)
                .filter(RECORD.asMatchPredicate())
                .mapToLong(key -> Long.parseLong(key.substring(PREFIX.length())));
    }

    private LarchException contended() {
        return metadata.error("another master or cluster is writing to the repository; try again");
    }
}
