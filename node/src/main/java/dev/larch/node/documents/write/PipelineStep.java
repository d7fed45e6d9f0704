package dev.larch.node.documents.write;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.SharedLoop;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.ingest.IngestInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Runs the documents of one request through their ingest pipelines, before their indices are resolved or created. */
final class PipelineStep {
    private static final int SLICE = 64;

    private final Ingest ingest;
    private final Indices indices;
    private final ThreadPools pools;
    private final Settings indexDefaults;
    private final Map<String, Settings> settingsByName = new ConcurrentHashMap<>();

    PipelineStep(Ingest ingest, Indices indices, ThreadPools pools, Settings indexDefaults) {
        this.ingest = ingest;
        this.indices = indices;
        this.pools = pools;
        this.indexDefaults = indexDefaults;
    }

    boolean appliesToAny(List<WriteRequest> requests) {
        WriteRequest checked = null;
        for (WriteRequest request : requests) {
            boolean known = checked != null
                    && checked.index().equals(request.index())
                    && Objects.equals(
                            checked.details().pipeline(), request.details().pipeline());
            if (!known && bringsDocument(request)) {
                if (applies(request)) {
                    return true;
                }
                checked = request;
            }
        }
        return false;
    }

    /** Returns the requests as the pipelines left them. One that failed or was dropped gets its item instead. */
    List<WriteRequest> run(List<WriteRequest> requests, BulkItem[] items) {
        WriteRequest[] results = requests.toArray(WriteRequest[]::new);
        SharedLoop loop = new SharedLoop(results.length, SLICE, position -> {
            WriteRequest request = results[position];
            try {
                WriteRequest result = bringsDocument(request) && applies(request) ? run(request) : request;
                if (result == null) {
                    WriteResult dropped = new WriteResult(WriteOutcome.NOOP, WriteCondition.ANY_VERSION, -1, 0, null);
                    items[position] = BulkItem.unwritten(request, request.index(), dropped);
                } else {
                    results[position] = result;
                }
            } catch (RuntimeException failure) {
                items[position] =
                        BulkItem.unwritten(request, request.index(), WriteResult.failed(LarchException.from(failure)));
            }
        });
        return pools.call(Pool.WRITE, () -> {
            loop.invite(pools.executor(Pool.WRITE)).finish();
            return Arrays.asList(results);
        });
    }

    private static boolean bringsDocument(WriteRequest request) {
        UpdateSpec update = request.details().update();
        return request.action().hasSource()
                || (update != null && update.initialSource() != null && !update.scriptsUpsert());
    }

    private boolean applies(WriteRequest request) {
        return Ingest.applies(request.details().pipeline(), settingsOf(request.index()));
    }

    /** A name that cannot be written to has no pipelines; the write fails for that reason later. */
    private Settings settingsOf(String name) {
        return settingsByName.computeIfAbsent(name, _ -> {
            try {
                return indices.settingsForWrite(name, indexDefaults);
            } catch (LarchException _) {
                return Settings.EMPTY;
            }
        });
    }

    private @Nullable WriteRequest run(WriteRequest request) {
        UpdateSpec update = request.details().update();
        byte[] source;
        if (update == null) {
            SourceText.requireUtf8(request.source());
            source = BytesRef.deepCopyOf(request.source()).bytes;
        } else {
            source = JsonText.bytes(Objects.requireNonNull(update.initialSource()));
        }
        IngestInput output = ingest.run(request.details().pipeline(), input(request, source), this::settingsOf);
        if (output == null) {
            return null;
        }
        if (update != null) {
            JsonObject initial = SourceText.parseObject(new BytesRef(output.source()));
            return request.withDetails(request.details().withUpdate(update.withInitialSource(initial)));
        }
        return checked(request, output);
    }

    private static IngestInput input(WriteRequest request, byte[] source) {
        WriteCondition condition = request.condition();
        return new IngestInput(
                request.index(),
                request.type(),
                request.id(),
                request.routing(),
                condition.hasVersion() ? condition.version() : null,
                condition.versionType() == VersionType.INTERNAL ? null : Scalars.nameOf(condition.versionType()),
                condition.hasSeqNo() ? condition.ifSeqNo() : null,
                condition.hasSeqNo() ? condition.ifPrimaryTerm() : null,
                source);
    }

    private static WriteRequest checked(WriteRequest request, IngestInput output) {
        WriteCondition condition = new WriteCondition(
                VersionType.parse(Objects.requireNonNullElse(output.versionType(), "internal")),
                Objects.requireNonNullElse(output.version(), WriteCondition.ANY_VERSION),
                Objects.requireNonNullElse(output.ifSeqNo(), WriteCondition.ANY_SEQ_NO),
                Objects.requireNonNullElse(output.ifPrimaryTerm(), WriteCondition.ANY_PRIMARY_TERM));
        WriteRequest result = new WriteRequest(
                request.action(),
                output.index(),
                output.type(),
                output.id(),
                output.routing(),
                condition,
                new BytesRef(output.source()),
                request.details());
        List<String> problems = new ArrayList<>();
        WriteRules.check(result, true, problems);
        WriteRules.require(problems);
        return result;
    }
}
