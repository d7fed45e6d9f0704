package dev.larch.node.jobs.run;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.MappingSettings;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.jobs.spec.JobDestination;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.SourceDocument;
import dev.larch.script.ScriptContext;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Turns the documents that a slice has read into writes. One thread at a time uses it. */
final class DocumentTransform {
    private final JobSpec spec;
    private final Clock clock;
    private final @Nullable JobScript script;
    private final boolean keepsTypes;

    DocumentTransform(JobServices services, JobSpec spec) {
        JobDestination destination = spec.destination();
        this.spec = spec;
        this.clock = services.core().clock();
        this.script = spec.script() == null
                ? null
                : new JobScript(services.scripts().compile(spec.script(), ScriptContext.UPDATE), spec.kind());
        this.keepsTypes = destination == null
                || !MappingSettings.SINGLE_TYPE.get(services.indices().settingsForWrite(destination.index()));
    }

    /** Documents that the script says to leave alone give no write. */
    List<WriteRequest> apply(List<SourceDocument> documents) {
        List<WriteRequest> writes = new ArrayList<>(documents.size());
        long now = clock.millis();
        for (SourceDocument document : documents) {
            if (spec.kind() == JobKind.DELETE_BY_QUERY) {
                writes.add(delete(document, document));
                continue;
            }
            SourceDocument planned = plan(document);
            JobScript.Outcome outcome = script == null
                    ? new JobScript.Outcome(JobScript.Operation.INDEX, planned, true)
                    : script.run(document, planned, now);
            switch (outcome.operation()) {
                case NOOP -> {}
                case DELETE -> writes.add(delete(document, outcome.document()));
                case INDEX -> writes.add(index(document, outcome.document(), outcome.keepsId()));
            }
        }
        return writes;
    }

    /** The document as it is written unless a script says otherwise. */
    private SourceDocument plan(SourceDocument document) {
        byte[] source = document.source();
        if (source == null) {
            throw LarchException.illegalArgument(
                    "[" + document.index() + "][" + document.type() + "][" + document.id() + "] didn't store _source");
        }
        JobDestination destination = spec.destination();
        if (destination == null) {
            return document;
        }
        DocumentExtras extras = document.extras();
        return new SourceDocument(
                destination.index(),
                Objects.requireNonNullElse(destination.type(), keepsTypes ? document.type() : DocumentKey.DEFAULT_TYPE),
                document.id(),
                destination.routingFor(document.routing()),
                // A parent means nothing where there is one type; the routing keeps the child beside it.
                keepsTypes ? extras : new DocumentExtras(null, extras.timestamp(), extras.expiresAt()),
                document.version(),
                document.seqNo(),
                document.primaryTerm(),
                spec.source().filter().apply(source));
    }

    private WriteRequest index(SourceDocument read, SourceDocument written, boolean keepsId) {
        boolean create = spec.destination() != null && spec.destination().createOnly();
        return new WriteRequest(
                create ? WriteAction.CREATE : WriteAction.INDEX,
                written.index(),
                written.type(),
                keepsId ? written.id() : null,
                written.routing(),
                create || !keepsId ? WriteCondition.NONE : condition(read, written),
                new BytesRef(Objects.requireNonNull(written.source())),
                WriteDetails.keeping(written.extras(), spec.pipeline()));
    }

    private WriteRequest delete(SourceDocument read, SourceDocument written) {
        return WriteRequest.delete(
                written.index(), written.type(), written.id(), written.routing(), condition(read, written));
    }

    private WriteCondition condition(SourceDocument read, SourceDocument written) {
        JobDestination destination = spec.destination();
        if (destination == null) {
            return WriteCondition.unchangedSince(read.seqNo(), read.primaryTerm());
        }
        return destination.versionType() == VersionType.INTERNAL || written.version() < 0
                ? WriteCondition.NONE
                : WriteCondition.version(destination.versionType(), written.version());
    }
}
