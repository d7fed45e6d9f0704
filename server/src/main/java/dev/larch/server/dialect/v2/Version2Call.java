package dev.larch.server.dialect.v2;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.List;
import java.util.function.UnaryOperator;

/** A request in the 2.4 dialect, with the means to make further requests and to warn its client. */
record Version2Call(Translation translation, InnerRequests inner, WarmerStore warmers, RequestScope client) {
    /** Elasticsearch 2 ignored parameters that it did not know, and applications have come to send some. */
    Reply serve() {
        dropUnknownParameters();
        return translation.serve();
    }

    Reply serve(UnaryOperator<JsonObject> changeReply) {
        dropUnknownParameters();
        return translation.serve(changeReply);
    }

    Request request() {
        return translation.request();
    }

    void warn(String message) {
        client.run(() -> RequestScope.warn(message));
    }

    private void dropUnknownParameters() {
        Endpoint endpoint = request().route().endpoint();
        for (String name : List.copyOf(request().raw().query().keySet())) {
            if (!endpoint.accepts(name)) {
                translation.take(name);
                warn("the parameter [" + name + "] has no effect");
            }
        }
    }
}
