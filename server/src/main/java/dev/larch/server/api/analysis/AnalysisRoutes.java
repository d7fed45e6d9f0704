package dev.larch.server.api.analysis;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.index.analysis.AnalyzeReport;
import dev.larch.index.analysis.AnalyzeRequest;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** {@code _analyze}. */
public record AnalysisRoutes(Names names, Indices indices, ThreadPools pools, Path configFolder) {
    public void register(Routes routes) {
        routes.endpoint(Operation.ANALYZE, Right.READ, this::analyze)
                .get("/_analyze", "/{index}/_analyze")
                .post("/_analyze", "/{index}/_analyze")
                .takes(PathParameters.INDEX)
                .body(BodyRule.REQUIRED);
    }

    private Reply analyze(Request request) {
        String index = request.get(PathParameters.INDEX);
        AnalyzeRequest parsed = AnalyzeRequest.parse(request.json(), index != null);
        IndexSchema schema = index == null
                ? null
                : indices.schemaOf(names.resolveForRead(index).metadata());
        return Reply.ok(pools.call(Pool.SEARCH, () -> report(parsed, schema)));
    }

    private JsonObject report(AnalyzeRequest request, @Nullable IndexSchema schema) {
        if (schema == null) {
            return AnalyzeReport.of(request, IndexAnalyzers.build(Settings.EMPTY, configFolder), Settings.EMPTY, null);
        }
        return AnalyzeReport.of(
                request,
                schema.analyzers(),
                schema.settings(),
                name -> analyzerOf(schema.mapping().field(name)));
    }

    private static @Nullable NamedAnalyzer analyzerOf(@Nullable FieldType field) {
        if (field != null && !field.hasTerms()) {
            throw LarchException.illegalArgument("Can't process field [" + field.name()
                    + "], Analysis requests are only supported on tokenized fields");
        }
        return field == null ? null : field.indexAnalyzer();
    }
}
