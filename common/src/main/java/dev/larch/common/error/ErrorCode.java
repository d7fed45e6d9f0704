package dev.larch.common.error;

/** The table of errors: each has the type name and the HTTP status that Elasticsearch's clients expect. */
public enum ErrorCode {
    ILLEGAL_ARGUMENT("illegal_argument_exception", 400),
    ILLEGAL_STATE("illegal_state_exception", 500),
    PARSE("parse_exception", 400),
    PARSING("parsing_exception", 400),
    X_CONTENT_PARSE("x_content_parse_exception", 400),
    JSON_PARSE("json_parse_exception", 400),
    JSON_EOF("json_e_o_f_exception", 400),
    NAMED_OBJECT_NOT_FOUND("named_object_not_found_exception", 400),
    NOT_X_CONTENT("not_x_content_exception", 400),
    ACTION_REQUEST_VALIDATION("action_request_validation_exception", 400),
    NUMBER_FORMAT("number_format_exception", 400),
    DATE_TIME_PARSE("date_time_parse_exception", 400),
    UNSUPPORTED_OPERATION("unsupported_operation_exception", 400),
    SETTINGS("settings_exception", 400),
    VALIDATION("validation_exception", 400),
    CONTENT_TYPE_HEADER("content_type_header_exception", 400),
    MEDIA_TYPE_HEADER("media_type_header_exception", 400),
    INPUT_COERCION("input_coercion_exception", 400),
    PATTERN_SYNTAX("pattern_syntax_exception", 400),
    TOO_COMPLEX_TO_DETERMINIZE("too_complex_to_determinize_exception", 400),
    TOO_LONG_FRAME("too_long_frame_exception", 400),
    CONTENT_TOO_LONG("content_too_long_exception", 413),
    RESOURCE_NOT_FOUND("resource_not_found_exception", 404),
    RESOURCE_ALREADY_EXISTS("resource_already_exists_exception", 400),
    INDEX_ALREADY_EXISTS("index_already_exists_exception", 400),
    INDEX_NOT_FOUND("index_not_found_exception", 404),
    INDEX_CLOSED("index_closed_exception", 400),
    INVALID_INDEX_NAME("invalid_index_name_exception", 400),
    INVALID_ALIAS_NAME("invalid_alias_name_exception", 400),
    INVALID_TYPE_NAME("invalid_type_name_exception", 400),
    INVALID_INDEX_TEMPLATE("invalid_index_template_exception", 400),
    INDEX_TEMPLATE_MISSING("index_template_missing_exception", 404),
    ALIASES_NOT_FOUND("aliases_not_found_exception", 404),
    TYPE_MISSING("type_missing_exception", 404),
    CLUSTER_BLOCK("cluster_block_exception", 403),
    MAPPER_PARSING("mapper_parsing_exception", 400),
    MAPPER("mapper_exception", 500),
    STRICT_DYNAMIC_MAPPING("strict_dynamic_mapping_exception", 400),
    ROUTING_MISSING("routing_missing_exception", 400),
    ALREADY_EXPIRED("already_expired_exception", 400),
    TIMESTAMP_PARSING("timestamp_parsing_exception", 400),
    VERSION_CONFLICT_ENGINE("version_conflict_engine_exception", 409),
    DOCUMENT_MISSING("document_missing_exception", 404),
    DOCUMENT_SOURCE_MISSING("document_source_missing_exception", 400),
    // Elasticsearch gives these two a 404, which clients read as "no such document".
    SHARD_NOT_FOUND("shard_not_found_exception", 503),
    ILLEGAL_INDEX_SHARD_STATE("illegal_index_shard_state_exception", 503),
    UNAVAILABLE_SHARDS("unavailable_shards_exception", 503),
    NO_SHARD_AVAILABLE_ACTION("no_shard_available_action_exception", 503),
    CORRUPT_INDEX("corrupt_index_exception", 500),
    TRANSLOG_CORRUPTED("translog_corrupted_exception", 500),
    RECOVERY_FAILED("recovery_failed_exception", 500),
    ENGINE("engine_exception", 500),
    IO("i_o_exception", 500),
    QUERY_SHARD("query_shard_exception", 400),
    SEARCH_PARSE("search_parse_exception", 400),
    SEARCH_PHASE_EXECUTION("search_phase_execution_exception", 400),
    SEARCH_CONTEXT_MISSING("search_context_missing_exception", 404),
    QUERY_PHASE_EXECUTION("query_phase_execution_exception", 500),
    FETCH_PHASE_EXECUTION("fetch_phase_execution_exception", 500),
    AGGREGATION_EXECUTION("aggregation_execution_exception", 500),
    AGGREGATION_INITIALIZATION("aggregation_initialization_exception", 500),
    TOO_MANY_BUCKETS("too_many_buckets_exception", 503),
    TOO_MANY_CLAUSES("too_many_clauses", 400),
    CIRCUIT_BREAKING("circuit_breaking_exception", 429),
    ES_REJECTED_EXECUTION("es_rejected_execution_exception", 429),
    TASK_CANCELLED("task_cancelled_exception", 400),
    TIMEOUT("timeout_exception", 500),
    PROCESS_CLUSTER_EVENT_TIMEOUT("process_cluster_event_timeout_exception", 503),
    MASTER_NOT_DISCOVERED("master_not_discovered_exception", 503),
    NOT_MASTER("not_master_exception", 503),
    NODE_CLOSED("node_closed_exception", 503),
    NODE_NOT_CONNECTED("node_not_connected_exception", 503),
    NO_SUCH_NODE("no_such_node_exception", 404),
    FAILED_NODE("failed_node_exception", 500),
    TRANSPORT("transport_exception", 500),
    CONNECT("connect_exception", 502),
    SCRIPT("script_exception", 400),
    GENERAL_SCRIPT("general_script_exception", 500),
    NULL_POINTER("null_pointer_exception", 500),
    CLASS_CAST("class_cast_exception", 400),
    ARITHMETIC("arithmetic_exception", 400),
    INGEST_PROCESSOR("ingest_processor_exception", 500),
    FAIL_PROCESSOR("fail_processor_exception", 500),
    REPOSITORY("repository_exception", 500),
    REPOSITORY_MISSING("repository_missing_exception", 404),
    REPOSITORY_VERIFICATION("repository_verification_exception", 500),
    SNAPSHOT("snapshot_exception", 500),
    SNAPSHOT_MISSING("snapshot_missing_exception", 404),
    SNAPSHOT_RESTORE("snapshot_restore_exception", 500),
    SNAPSHOT_IN_PROGRESS("snapshot_in_progress_exception", 400),
    CONCURRENT_SNAPSHOT_EXECUTION("concurrent_snapshot_execution_exception", 503),
    INVALID_SNAPSHOT_NAME("invalid_snapshot_name_exception", 400),
    SECURITY("security_exception", 403),
    STATUS("status_exception", 500),
    RUNTIME("runtime_exception", 500),
    INTERNAL("exception", 500);

    private final String type;
    private final int status;

    ErrorCode(String type, int status) {
        this.type = type;
        this.status = status;
    }

    public String type() {
        return type;
    }

    public int status() {
        return status;
    }

    public LarchException error(String reason) {
        return new LarchException(this, reason, null);
    }

    public LarchException error(String reason, Throwable cause) {
        return new LarchException(this, reason, cause);
    }
}
