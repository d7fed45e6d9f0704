package dev.larch.node.jobs.run;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.MappingSettings;
import dev.larch.index.mapping.TypeMapping;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.indices.Indices;
import dev.larch.node.jobs.spec.JobDestination;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.SourceDocument;
import dev.larch.node.names.Names;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptEngine;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Turns the documents that a slice has read into writes. One thread at a time uses it. */
final class DocumentTransform {
    private final JobSpec spec;
    private final Names names;
    private final Indices indices;
    private final Clock clock;
    private final @Nullable JobScript script;
    private final Map<String, Target> targets = new HashMap<>();

    /**
     * What becomes of one document.
     *
     * @param mergesType whether another type's document with its id could take its place, though nobody asked for that
     */
    record Change(SourceDocument read, WriteRequest write, boolean mergesType) {}

    /** An index that a reindex writes to. It has no mapping yet if the first write will create it. */
    private record Target(boolean singleType, @Nullable Mapping mapping) {
        boolean refusesParentOf(String type) {
            if (singleType || mapping == null) {
                return singleType;
            }
            TypeMapping known = mapping.typeOrDefault(type);
            return known == null || known.parentType() == null;
        }
    }

    DocumentTransform(JobSpec spec, Names names, Indices indices, ScriptEngine scripts, Clock clock) {
        this.spec = spec;
        this.names = names;
        this.indices = indices;
        this.clock = clock;
        this.script = spec.script() == null
                ? null
                : new JobScript(scripts.compile(spec.script(), ScriptContext.UPDATE), spec.kind());
    }

    /** Documents that the script says to leave alone give no change. A failure names its document. */
    List<Change> apply(List<SourceDocument> documents) {
        List<Change> changes = new ArrayList<>(documents.size());
        long now = clock.millis();
        targets.clear();
        for (SourceDocument document : documents) {
            try {
                Change change = spec.kind() == JobKind.DELETE_BY_QUERY
                        ? new Change(document, delete(document, document), false)
                        : change(document, now);
                if (change != null) {
                    changes.add(change);
                }
            } catch (LarchException failure) {
                throw failure.with("document", document.name());
            }
        }
        return changes;
    }

    private @Nullable Change change(SourceDocument read, long now) {
        SourceDocument planned = plan(read);
        JobScript.Outcome outcome = script == null
                ? new JobScript.Outcome(JobScript.Operation.INDEX, planned, true, false)
                : script.run(read, planned, now);
        if (outcome.operation() == JobScript.Operation.NOOP) {
            return null;
        }
        SourceDocument written = spec.destination() == null ? outcome.document() : fitted(read, outcome);
        if (outcome.operation() == JobScript.Operation.DELETE) {
            return new Change(read, delete(read, written), false);
        }
        boolean mergesType = outcome.keepsId() && meetsOtherTypes(read, outcome.document());
        return new Change(read, index(read, written, outcome.keepsId()), mergesType);
    }

    /** The document as it is written unless a script or its index says otherwise. */
    private SourceDocument plan(SourceDocument document) {
        byte[] source = document.source();
        if (source == null) {
            throw LarchException.illegalArgument(document.name() + " didn't store _source");
        }
        JobDestination destination = spec.destination();
        if (destination == null) {
            return document;
        }
        return new SourceDocument(
                destination.index(),
                Objects.requireNonNullElse(destination.type(), document.type()),
                document.id(),
                destination.routingFor(document.routing()),
                document.extras(),
                document.version(),
                document.seqNo(),
                document.primaryTerm(),
                spec.source().filter().apply(source));
    }

    /** Whether nobody has chosen the copy's type, and it goes to an index that has only one. */
    private boolean meetsOtherTypes(SourceDocument read, SourceDocument copy) {
        JobDestination destination = spec.destination();
        return destination != null
                && destination.type() == null
                && copy.type().equals(read.type())
                && target(copy.index()).singleType();
    }

    /** The copy with the type and parent that its index can hold. */
    private SourceDocument fitted(SourceDocument read, JobScript.Outcome outcome) {
        SourceDocument copy = outcome.document();
        boolean losesType = !spec.conventions().keepsTypes() && meetsOtherTypes(read, copy);
        String type = losesType ? DocumentKey.DEFAULT_TYPE : copy.type();
        DocumentExtras extras = copy.extras();
        if (extras.parent() != null && target(copy.index()).refusesParentOf(type)) {
            if (!outcome.sawParent() && outcome.operation() == JobScript.Operation.INDEX) {
                throw LarchException.illegalArgument("the document " + read.name() + " has a [_parent], which ["
                        + copy.index() + "] cannot hold. Map [_parent] for its type there, or have a script move"
                        + " [ctx._parent] into a field or set it to null");
            }
            extras = new DocumentExtras(null, extras.timestamp(), extras.expiresAt());
        }
        return new SourceDocument(
                copy.index(),
                type,
                copy.id(),
                copy.routing(),
                extras,
                copy.version(),
                copy.seqNo(),
                copy.primaryTerm(),
                copy.source());
    }

    private Target target(String name) {
        return targets.computeIfAbsent(name, _ -> {
            IndexMetadata index = names.indexForWrite(name);
            Settings settings =
                    indices.settingsForWrite(name, spec.conventions().indexDefaults());
            return new Target(
                    MappingSettings.SINGLE_TYPE.get(settings),
                    index == null ? null : indices.schemaOf(index).mapping());
        });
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
