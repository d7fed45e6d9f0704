package dev.larch.node.simulation.workload;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.read.GetResult;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.simulation.history.Linearizability;
import dev.larch.node.simulation.history.Operation;
import dev.larch.node.simulation.history.Operation.Answer;
import dev.larch.node.simulation.history.Operation.Kind;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.Reply;
import dev.larch.node.simulation.world.World;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One id that all clients read and write, and the history of that. */
final class Register {
    /** Beyond these a history takes too long to check. */
    private static final int MAX_OPERATIONS = 30;

    private static final int MAX_UNANSWERED = 5;
    private static final List<Kind> WRITES = List.of(
            Kind.INDEX, Kind.INDEX, Kind.CREATE, Kind.REPLACE_IF_UNCHANGED, Kind.APPEND, Kind.APPEND, Kind.DELETE);

    private final World world;
    private final String index;
    private final String id;
    private final List<Operation> history = new ArrayList<>();
    private long moment;
    private int begun;
    private String lastRead;
    private DocumentVersion lastReadNumbers;

    Register(World world, String index, String id) {
        this.world = world;
        this.index = index;
        this.id = id;
    }

    boolean isSpent() {
        long unanswered = history.stream()
                .filter(operation -> operation.answer() == Answer.UNKNOWN)
                .count();
        return begun >= MAX_OPERATIONS || unanswered >= MAX_UNANSWERED;
    }

    /** A real-time get, from any node and any copy. */
    Reply<GetResult> read() {
        begun++;
        long sent = moment++;
        Reply<GetResult> reply = world.ask(node -> node.documents().get(GetRequest.of(index, null, id, null)));
        if (reply.succeeded()) {
            GetResult found = reply.value();
            String text = found.found() ? Sources.textOf(JsonText.parseObject(found.source())) : null;
            saw(text, found.found() ? found.numbers().version() : Operation.NO_VERSION, sent);
            world.event(reply.node() + " reads " + index + "/" + id + ": " + text);
            world.tally().count(Happening.READ);
            if (found.found()) {
                lastRead = text;
                lastReadNumbers = found.numbers();
            }
        }
        return reply;
    }

    private void saw(String text, long version, long sent) {
        Answer answer = text == null ? Answer.ABSENT : Answer.EXISTED;
        history.add(new Operation(Kind.GET, text, null, answer, version, sent, moment++));
    }

    /** A write of any kind, which is about to be sent. */
    PendingWrite write(String text) {
        begun++;
        Kind drawn = Draws.oneOf(world.random(), WRITES);
        Kind kind = drawn == Kind.REPLACE_IF_UNCHANGED && lastRead == null ? Kind.INDEX : drawn;
        String expected = kind == Kind.REPLACE_IF_UNCHANGED ? lastRead : null;
        long sent = moment++;
        return new PendingWrite(new Writes.Labelled(text, request(kind, text)), result -> {
            long version = result.failure() == null ? result.version() : Operation.NO_VERSION;
            history.add(new Operation(kind, text, expected, answerOf(kind, result), version, sent, moment++));
        });
    }

    private WriteRequest request(Kind kind, String text) {
        return switch (kind) {
            case INDEX -> Sources.write(WriteAction.INDEX, index, id, Sources.of(text));
            case CREATE -> Sources.write(WriteAction.CREATE, index, id, Sources.of(text));
            case REPLACE_IF_UNCHANGED ->
                request(Kind.INDEX, text)
                        .withCondition(
                                WriteCondition.unchangedSince(lastReadNumbers.seqNo(), lastReadNumbers.primaryTerm()));
            case APPEND -> Sources.append(index, id, text);
            case DELETE -> Sources.delete(index, id);
            case GET -> throw new IllegalArgumentException("a get is no write");
        };
    }

    /** An update conflicts with whatever is written beside it, so that says nothing of the document. */
    private static Answer answerOf(Kind kind, WriteResult result) {
        LarchException failure = result.failure();
        if (failure == null) {
            boolean absent = result.outcome() == WriteOutcome.CREATED || result.outcome() == WriteOutcome.NOT_FOUND;
            return absent ? Answer.ABSENT : Answer.EXISTED;
        }
        if (failure.is(ErrorCode.DOCUMENT_MISSING)) {
            return Answer.ABSENT;
        }
        if (failure.is(ErrorCode.VERSION_CONFLICT_ENGINE) && kind != Kind.APPEND) {
            return Answer.CONFLICT;
        }
        return Fate.of(failure) == Fate.REFUSED ? Answer.REFUSED : Answer.UNKNOWN;
    }

    /** What the copies hold in the end counts as one more read. */
    void check(Holdings holdings) {
        Holdings.Document held = holdings.of(index).get(id);
        saw(
                held == null ? null : held.text(),
                held == null ? Operation.NO_VERSION : held.numbers().version(),
                moment++);
        if (!Linearizability.holds(history)) {
            throw new AssertionError("no order explains the history of " + index + "/" + id + ":\n"
                    + history.stream().map(Operation::toString).collect(Collectors.joining("\n")));
        }
    }
}
