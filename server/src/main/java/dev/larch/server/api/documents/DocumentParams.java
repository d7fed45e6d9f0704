package dev.larch.server.api.documents;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.RefreshPolicy;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Request;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The URL parameters that the document endpoints share. */
final class DocumentParams {
    /** The index of the items that name none; empty if the path has none either. */
    static final Parameter<String> DEFAULT_INDEX = Parameter.text("index", "");

    static final Parameter<String> TYPE = Parameter.text("type", DocumentKey.DEFAULT_TYPE);
    static final Parameter<@Nullable String> ROUTING = Parameter.text("routing");
    static final Parameter<@Nullable String> PARENT = Parameter.text("parent");
    static final Parameter<@Nullable String> PREFERENCE = Parameter.text("preference");
    static final Parameter<Boolean> REALTIME = Parameter.flag("realtime", true);
    static final Parameter<Boolean> REFRESH_FIRST = Parameter.flag("refresh", false);
    static final Parameter<@Nullable List<String>> STORED_FIELDS = Parameter.optionalList("stored_fields");
    static final Parameter<@Nullable List<String>> FIELDS = Parameter.optionalList("fields");

    /** Where and when a read looks for its document. */
    static final Declaration READ = Declaration.all(ROUTING, PARENT, PREFERENCE, REALTIME, REFRESH_FIRST);

    private static final Parameter<VersionType> VERSION_TYPE =
            Parameter.of("version_type", VersionType::parse, VersionType.INTERNAL);
    private static final Parameter<Long> VERSION = Parameter.longValue("version", WriteCondition.ANY_VERSION);
    private static final Parameter<Long> IF_SEQ_NO = Parameter.longValue("if_seq_no", WriteCondition.ANY_SEQ_NO);
    private static final Parameter<Long> IF_PRIMARY_TERM =
            Parameter.longValue("if_primary_term", WriteCondition.ANY_PRIMARY_TERM);

    static final ParameterGroup<WriteCondition> CONDITION = new ParameterGroup<>(
            values -> new WriteCondition(
                    values.get(VERSION_TYPE), values.get(VERSION), values.get(IF_SEQ_NO), values.get(IF_PRIMARY_TERM)),
            VERSION_TYPE,
            VERSION,
            IF_SEQ_NO,
            IF_PRIMARY_TERM);
    static final ParameterGroup<WriteCondition> READ_CONDITION = CONDITION.only(VERSION_TYPE, VERSION);

    private static final Parameter<@Nullable String> PIPELINE = Parameter.text("pipeline");
    private static final Parameter<Boolean> REQUIRE_ALIAS = Parameter.flag("require_alias", false);
    private static final Parameter<@Nullable String> TIMESTAMP = Parameter.text("timestamp");
    private static final Parameter<@Nullable Long> TTL = Parameter.of("ttl", WriteDetails::parseTtl);
    private static final List<Parameter<?>> REMOVED_IN_5 = List.of(TTL, TIMESTAMP, PARENT);

    static final ParameterGroup<WriteDetails> INDEX_DETAILS = new ParameterGroup<>(
            values -> new WriteDetails(
                    values.get(PIPELINE),
                    values.get(REQUIRE_ALIAS),
                    values.get(PARENT),
                    values.get(TIMESTAMP),
                    values.get(TTL),
                    null,
                    null),
            PIPELINE,
            REQUIRE_ALIAS,
            PARENT,
            TIMESTAMP,
            TTL);
    static final ParameterGroup<WriteDetails> UPDATE_DETAILS = INDEX_DETAILS.without(PIPELINE);
    static final ParameterGroup<WriteDetails> DELETE_DETAILS = INDEX_DETAILS.only(PARENT);
    static final ParameterGroup<WriteDetails> BULK_DETAILS = INDEX_DETAILS.only(PIPELINE, REQUIRE_ALIAS);

    private static final Parameter<RefreshPolicy> REFRESH =
            Parameter.of("refresh", RefreshPolicy::parse, RefreshPolicy.NONE);
    private static final Parameter<Duration> TIMEOUT = Parameter.duration("timeout", BulkOptions.DEFAULT.timeout());

    /** Those that {@link #options} reads. */
    static final Declaration OPTIONS = Declaration.all(REFRESH, TIMEOUT, StateParameters.ACTIVE_SHARDS);

    /** Those that {@link #returned} reads. */
    static final Declaration RETURNED = Declaration.all(SourceParameters.FILTER, FIELDS);

    private DocumentParams() {}

    /** The fields that a read names, or null if it names none. */
    static @Nullable List<String> fields(Request request) {
        return request.has(FIELDS) ? oldFields(request) : request.get(STORED_FIELDS);
    }

    private static @Nullable List<String> oldFields(Request request) {
        if (request.has(FIELDS) && !request.conventions().oldRequests()) {
            throw LarchException.illegalArgument("the parameter [fields] is no longer supported, please use "
                    + "[stored_fields] to retrieve stored fields or [_source] to load the field from _source");
        }
        return request.get(FIELDS);
    }

    /** What an update returns by the URL's wishes; null for nothing. */
    static @Nullable DocumentParts returned(Request request) {
        return UpdateBodies.returned(request.get(SourceParameters.FILTER), oldFields(request));
    }

    /** A child is routed by its parent, unless it says otherwise. */
    static @Nullable String routing(Request request) {
        String value = request.get(request.has(ROUTING) ? ROUTING : PARENT);
        return value == null || value.isEmpty() ? null : value;
    }

    /** Reads the details that the endpoint takes, and warns of those that Elasticsearch has removed. */
    static WriteDetails details(Request request, ParameterGroup<WriteDetails> taken) {
        for (Parameter<?> parameter : REMOVED_IN_5) {
            if (taken.includes(parameter) && request.has(parameter)) {
                request.conventions().warnOfRemoved(parameter.name());
            }
        }
        return request.get(taken);
    }

    static BulkOptions options(Request request) {
        return new BulkOptions(
                request.get(REFRESH),
                request.get(TIMEOUT),
                request.get(StateParameters.ACTIVE_SHARDS),
                Set.of(),
                request.conventions().oldRequests(),
                request.conventions().indexDefaults());
    }
}
