package dev.larch.server.releases.plugin;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.server.plugin.Plugin;
import dev.larch.server.plugin.PluginHost;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The plugin that is kept, compiled, with each release. It has a setting, routes, a thread of its own and a task. */
public final class TallyPlugin implements Plugin {
    static final Setting<String> INDEX = Setting.text("tally.index", "unset").describe("Where tallies are written.");

    @Override
    public String name() {
        return "tally";
    }

    @Override
    public String description() {
        return "Counts how often its tasks were started";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(INDEX);
    }

    @Override
    public void install(PluginHost host) {
        host.addTaskKind(new TallyTask(host));
        host.routes()
                .endpoint("cluster:admin/tally/put", Right.WRITE, request -> start(host, request))
                .put("/_tally/{id}")
                .body(BodyRule.REQUIRED);
        host.routes()
                .endpoint("cluster:admin/tally/get", Right.READ, request -> read(host, request))
                .get("/_tally/{id}")
                .params("own_thread");
        host.routes()
                .endpoint("cluster:admin/tally/delete", Right.ADMIN, request -> stop(host, request))
                .delete("/_tally/{id}");
    }

    private static Reply start(PluginHost host, Request request) {
        String id = request.required("id");
        JsonObject params = request.json().with("id", id);
        return Reply.ok(
                JsonObject.of("task", host.startTask(TallyTask.NAME, id, params).toString()));
    }

    private static Reply read(PluginHost host, Request request) {
        String path = "/" + INDEX.get(host.settings()) + "/_source/" + request.required("id");
        if (request.bool("own_thread", false)) {
            return Reply.ok(
                    CompletableFuture.supplyAsync(() -> host.call("GET", path, null), work -> new Thread(work).start())
                            .join());
        }
        return Reply.ok(host.call("GET", path, null));
    }

    private static Reply stop(PluginHost host, Request request) {
        if (!host.stopTask(request.required("id"))) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error("there is no such tally");
        }
        return Reply.acknowledged();
    }
}
