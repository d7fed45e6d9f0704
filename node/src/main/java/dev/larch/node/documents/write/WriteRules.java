package dev.larch.node.documents.write;

import dev.larch.common.error.LarchException;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import java.util.List;
import org.apache.lucene.util.UnicodeUtil;

/** The checks that a write passes before anything of its request is done. */
public final class WriteRules {
    private static final int MAX_ID_BYTES = 512;

    private WriteRules() {}

    /**
     * Adds what is wrong with a write. {@code internalVersions} allows a {@code version} of the shard's own as a
     * condition, and the version type {@code force}, as Elasticsearch did before 7.0.
     */
    public static void check(WriteRequest request, boolean internalVersions, List<String> problems) {
        String id = request.id();
        if (request.index().isEmpty()) {
            problems.add("index is missing");
        }
        if (!request.action().hasSource() && (id == null || id.isEmpty())) {
            problems.add("id is missing");
        }
        if (id != null) {
            checkId(id, problems);
        }
        if (request.routing() != null && !UnicodeUtil.validUTF16String(request.routing())) {
            problems.add("routing is not valid Unicode: it holds half of a surrogate pair");
        }
        if (!request.condition().equals(WriteCondition.NONE)) {
            checkCondition(request, internalVersions, problems);
        }
        UpdateSpec update = request.details().update();
        if (update != null) {
            checkUpdate(update, request.condition(), problems);
        }
        if ("".equals(request.details().pipeline())) {
            problems.add("pipeline cannot be an empty string");
        }
    }

    /** Throws if there are problems, and names the first few. */
    public static void require(List<String> problems) {
        if (!problems.isEmpty()) {
            throw LarchException.validation(problems.stream().limit(20).toArray(String[]::new));
        }
    }

    private static void checkId(String id, List<String> problems) {
        if (id.length() * UnicodeUtil.MAX_UTF8_BYTES_PER_CHAR > MAX_ID_BYTES) {
            int length = UnicodeUtil.calcUTF16toUTF8Length(id, 0, id.length());
            if (length > MAX_ID_BYTES) {
                problems.add("id [" + id.substring(0, Math.min(id.length(), 2 * MAX_ID_BYTES))
                        + "] is too long, must be no longer than " + MAX_ID_BYTES + " bytes but was: " + length);
            }
        }
        if (!UnicodeUtil.validUTF16String(id)) {
            problems.add("id is not valid Unicode: it holds half of a surrogate pair");
        }
    }

    private static void checkCondition(WriteRequest request, boolean internalVersions, List<String> problems) {
        WriteCondition condition = request.condition();
        boolean internal = condition.versionType() == VersionType.INTERNAL;
        if (condition.versionType() == VersionType.FORCE && !internalVersions) {
            throw LarchException.illegalArgument("No version type match [force]");
        }
        if (condition.hasSeqNo() && condition.ifSeqNo() < 0) {
            throw LarchException.illegalArgument(
                    "sequence numbers must be non negative. got [" + condition.ifSeqNo() + "].");
        }
        if (condition.ifPrimaryTerm() < 0) {
            throw LarchException.illegalArgument(
                    "primary term must be non negative. got [" + condition.ifPrimaryTerm() + "]");
        }
        if (request.action() == WriteAction.CREATE && (!internalVersions || condition.hasSeqNo())) {
            String refused = !internal
                    ? "only support internal versioning"
                    : condition.hasVersion() ? "do not support explicit versions" : "do not support compare and set";
            problems.add("create operations " + refused + ". use index instead");
        } else if (request.id() == null && (!internal || condition.hasVersion())) {
            problems.add("an id must be provided if version type or value are set");
        } else if (request.action() == WriteAction.UPDATE
                && !internal
                && condition.versionType() != VersionType.FORCE) {
            problems.add("version type [" + condition.versionType() + "] is not supported by the update API");
        } else {
            checkNumbers(condition, internalVersions, problems);
        }
    }

    private static void checkNumbers(WriteCondition condition, boolean internalVersions, List<String> problems) {
        boolean internal = condition.versionType() == VersionType.INTERNAL;
        if (internal ? condition.hasVersion() && condition.version() <= 0 : condition.version() < 0) {
            problems.add("illegal version value [" + condition.version() + "] for version type ["
                    + condition.versionType() + "]");
        }
        if (internal && condition.hasVersion() && !internalVersions) {
            problems.add("internal versioning can not be used for optimistic concurrency control. "
                    + "Please use `if_seq_no` and `if_primary_term` instead");
        }
        if (condition.hasSeqNo() && (!internal || condition.hasVersion())) {
            problems.add("compare and write operations can not use versioning");
        }
        boolean hasTerm = condition.ifPrimaryTerm() != WriteCondition.ANY_PRIMARY_TERM;
        if (condition.hasSeqNo() && !hasTerm) {
            problems.add("ifSeqNo is set, but primary term is [0]");
        }
        if (!condition.hasSeqNo() && hasTerm) {
            problems.add("ifSeqNo is unassigned, but primary term is [" + condition.ifPrimaryTerm() + "]");
        }
    }

    private static void checkUpdate(UpdateSpec update, WriteCondition condition, List<String> problems) {
        if (condition.hasSeqNo() && update.retryOnConflict() > 0) {
            problems.add("compare and write operations can not be retried");
        }
        if (condition.hasVersion() && update.retryOnConflict() > 0) {
            problems.add("can't provide both retry_on_conflict and a specific version");
        }
        if (condition.hasSeqNo() && update.docAsUpsert()) {
            problems.add("compare and write operations can not be used with upsert");
        }
        if (condition.hasSeqNo() && update.upsert() != null) {
            problems.add("upsert requests don't support `if_seq_no` and `if_primary_term`");
        }
        if (update.script() == null && update.doc() == null) {
            problems.add("script or doc is missing");
        }
        if (update.script() != null && update.doc() != null) {
            problems.add("can't provide both script and doc");
        }
        if (update.doc() == null && update.docAsUpsert()) {
            problems.add("doc must be specified if doc_as_upsert is enabled");
        }
    }
}
