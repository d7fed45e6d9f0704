package dev.larch.node.ingest.processors;

import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.PipelineRun;
import dev.larch.script.painless.library.IngestFunctions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The processors, by their type. */
public final class ProcessorTable {
    public static final List<String> TYPES = List.of(
            "append",
            "bytes",
            "convert",
            "csv",
            "date",
            "date_index_name",
            "dissect",
            "dot_expander",
            "drop",
            "fail",
            "foreach",
            "grok",
            "gsub",
            "html_strip",
            "join",
            "json",
            "kv",
            "lowercase",
            "pipeline",
            "remove",
            "rename",
            "script",
            "set",
            "sort",
            "split",
            "trim",
            "uppercase",
            "urldecode");

    private ProcessorTable() {}

    public static IngestProcessor.@Nullable Factory find(String type) {
        return switch (type) {
            case "append" -> FieldProcessors::append;
            case "bytes" -> options -> TextProcessors.eachString(options, IngestFunctions::bytes);
            case "convert" -> ConvertProcessor::create;
            case "csv" -> CsvProcessor::new;
            case "date" -> DateProcessors::date;
            case "date_index_name" -> DateProcessors::indexName;
            case "dissect" -> ExtractingProcessors::dissect;
            case "dot_expander" -> FieldProcessors::expandDots;
            case "drop" -> _ -> (document, _) -> document.drop();
            case "fail" -> FlowProcessors::fail;
            case "foreach" -> FlowProcessors::forEach;
            case "grok" -> ExtractingProcessors::grok;
            case "gsub" -> TextProcessors::substitute;
            case "html_strip" -> options -> TextProcessors.eachString(options, TextProcessors::stripHtml);
            case "join" -> ListProcessors::join;
            case "json" -> ExtractingProcessors::json;
            case "kv" -> KeyValueProcessor::new;
            case "lowercase" -> options -> TextProcessors.eachString(options, IngestFunctions::lowercase);
            case PipelineRun.CALL_TYPE -> FlowProcessors::pipeline;
            case "remove" -> FieldProcessors::remove;
            case "rename" -> FieldProcessors::rename;
            case "script" -> FlowProcessors::script;
            case "set" -> FieldProcessors::set;
            case "sort" -> ListProcessors::sort;
            case "split" -> ListProcessors::split;
            case "trim" -> options -> TextProcessors.eachString(options, String::trim);
            case "uppercase" -> options -> TextProcessors.eachString(options, IngestFunctions::uppercase);
            case "urldecode" -> options -> TextProcessors.eachString(options, IngestFunctions::urlDecode);
            default -> null;
        };
    }
}
