package dev.larch.server.dialect.v2;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.TemplateQueries;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Dialect;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Routes;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Elasticsearch 2.4, with the forms of 1.x that do not clash with it. */
public final class Version2Dialect implements Dialect {
    static final Settings NEW_INDICES = Settings.of(Map.of(
            "index.number_of_shards", 5, "index.mapping.single_type", false, "index.mapping.legacy_defaults", true));

    private static final Conventions CONVENTIONS =
            new Conventions(NEW_INDICES, true, Conventions.ReplyStyle.FLAGS, Version2Documents::updateBody);

    private final Routes ownRoutes = new Routes();
    private final Routes sharedRoutes;
    private final InnerRequests inner;
    private final WarmerStore warmers;

    public Version2Dialect(Routes sharedRoutes, InnerRequests inner, WarmerStore warmers) {
        this.warmers = warmers;
        WarmerRoutes.register(ownRoutes, warmers, inner);
        this.sharedRoutes = sharedRoutes;
        this.inner = inner;
        RemovedSearchRoutes.register(ownRoutes, inner);
        RemovedScriptRoutes.register(ownRoutes, inner);
    }

    @Override
    public Routes.@Nullable Route ownRoute(RawRequest request) {
        return ownRoutes.find(request.method(), request.segments());
    }

    @Override
    public RawRequest beforeRouting(RawRequest request) {
        RawRequest typed =
                request.declaresFormat() ? request : request.withBody(ContentFormat.JSON.mediaType(), request.body());
        return Version2Paths.rewrite(typed, sharedRoutes);
    }

    @Override
    public Reply serve(Request request) {
        Translation call = new Translation(request.withConventions(CONVENTIONS));
        Version2Parameters.translate(call);
        Version2Call translated = new Version2Call(call, inner, warmers, RequestScope.current());
        Supplier<Reply> handler = () -> TemplateQueries.during(this::render, () -> translated(translated));
        try {
            return Translation.quietly(handler);
        } catch (LarchException failure) {
            throw switch (failure.code()) {
                case RESOURCE_ALREADY_EXISTS -> alreadyExists(failure);
                case INDEX_CLOSED -> failure.withStatus(403);
                default -> failure;
            };
        }
    }

    private JsonObject render(JsonObject template) {
        return inner.call("POST", "/_render/template", template).object("template_output");
    }

    private static Reply translated(Version2Call call) {
        String action = call.translation().action();
        if (action.startsWith("indices:data/read/") || action.equals("indices:admin/validate/query")) {
            return Version2Searches.serve(call);
        }
        if (action.contains(":monitor/") && !action.equals("indices:monitor/settings/get")) {
            return Version2Cluster.serve(call);
        }
        if (action.startsWith("indices:data/write/")) {
            return Version2Documents.serve(call);
        }
        return action.startsWith("indices:") ? Version2Indices.serve(call) : Version2Cluster.serve(call);
    }

    private static LarchException alreadyExists(LarchException failure) {
        LarchException old = ErrorCode.INDEX_ALREADY_EXISTS.error(failure.reason());
        failure.details().forEach(old::with);
        return old;
    }
}
