package dev.larch.node.persistent.api;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.indices.Indices;
import dev.larch.node.persistent.ResultSink;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskInfo;
import dev.larch.node.templates.IndexDefinition;
import java.time.Clock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The results of finished persistent tasks: documents in {@code .tasks}, kept until their retention is over. */
public final class TaskResults implements ResultSink {
    public static final String INDEX = ".tasks";

    public static final String COMPLETED_AT = "completed_time_in_millis";

    private static final String DEFINITION = """
            {"settings": {"number_of_shards": 1, "auto_expand_replicas": "0-1"},
             "mappings": {"dynamic": false, "properties": {
               "completed": {"type": "boolean"},
               "completed_time_in_millis": {"type": "date"},
               "user": {"type": "keyword"},
               "task": {"properties": {
                 "action": {"type": "keyword"}, "cancellable": {"type": "boolean"}, "description": {"type": "text"},
                 "id": {"type": "long"}, "node": {"type": "keyword"}, "parent_task_id": {"type": "keyword"},
                 "running_time_in_nanos": {"type": "long"}, "start_time_in_millis": {"type": "long"},
                 "type": {"type": "keyword"}}}}}}""";

    private final ClusterService service;
    private final Clock clock;
    private final Indices indices;
    private final Documents documents;

    public TaskResults(ClusterService service, Clock clock, Indices indices, Documents documents) {
        this.service = service;
        this.clock = clock;
        this.indices = indices;
        this.documents = documents;
    }

    @Override
    public void store(TaskInfo task, long allocationId, JsonObject outcome) {
        JsonObject result = JsonObject.builder()
                .put("completed", true)
                .put("task", task.toJson())
                .putAll(outcome)
                .put(COMPLETED_AT, clock.millis())
                .putIfPresent("user", task.user())
                .build();
        WriteRequest write = WriteRequest.index(INDEX, task.id().toString(), JsonText.bytes(result))
                .withCondition(WriteCondition.version(VersionType.EXTERNAL_GTE, allocationId));
        try {
            asNode(() -> {
                createIndexIfMissing();
                return documents.write(write, BulkOptions.DEFAULT);
            });
        } catch (LarchException failure) {
            if (!failure.is(ErrorCode.VERSION_CONFLICT_ENGINE)) {
                throw failure;
            }
        }
    }

    /** Null if there is no result, or if it is not that of the {@code owner} who is given. */
    @Nullable
    JsonObject find(TaskId id, @Nullable String owner) {
        if (service.state().index(INDEX) == null) {
            return null;
        }
        byte[] source = asNode(() -> documents.get(GetRequest.of(INDEX, null, id.toString(), null)))
                .source();
        JsonObject result = source == null ? null : JsonText.parseObject(source);
        return result != null && (owner == null || Json.of(owner).equals(result.get("user"))) ? result : null;
    }

    void delete(TaskId id) {
        WriteRequest request =
                WriteRequest.delete(INDEX, DocumentKey.DEFAULT_TYPE, id.toString(), null, WriteCondition.NONE);
        asNode(() -> documents.write(request, BulkOptions.DEFAULT));
    }

    private void createIndexIfMissing() {
        try {
            if (service.state().index(INDEX) == null) {
                IndexDefinition definition =
                        IndexDefinition.read(JsonText.parseObject(DEFINITION).fields(INDEX), false);
                indices.create(
                        indices.newIndex(INDEX, definition, Settings.EMPTY),
                        ActiveShardCount.DEFAULT,
                        ChangeTimeouts.DEFAULT);
            }
        } catch (LarchException failure) {
            if (!failure.is(ErrorCode.RESOURCE_ALREADY_EXISTS)) {
                throw failure;
            }
        }
    }

    /** Users need no right to the index: they reach their own results through the task API. */
    private static <T> T asNode(Supplier<T> work) {
        return RequestScope.ofNode().call(work);
    }
}
