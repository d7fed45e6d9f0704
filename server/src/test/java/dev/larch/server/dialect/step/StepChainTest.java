package dev.larch.server.dialect.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Steps that know nothing of each other, in front of a handler that answers with what it got. */
class StepChainTest {
    private static final Parameter<String> SIZE = Parameter.text("size", "none");

    private final Routes routes = new Routes();
    private final RequestScope scope = RequestScope.ofNode();

    /** Translates every operation by one rule, and gives new indices its name. */
    private record FakeStep(String name, Function<Translation, Reply> rule) implements Step {
        @Override
        public Treatment treatment(Operation operation) {
            return Treatment.translated(rule);
        }

        @Override
        public Conventions conventions(Conventions next) {
            return next.withIndexDefaults(Settings.of(Map.of("index.by", name)));
        }

        @Override
        public Reply around(Translation call, Treatment treatment) {
            return treatment.apply(call);
        }
    }

    StepChainTest() {
        routes.endpoint(Operation.SEARCH, Right.READ, StepChainTest::echo)
                .post("/_search")
                .takes(SIZE)
                .body(BodyRule.OPTIONAL);
    }

    private static Reply echo(Request request) {
        return Reply.ok(request.json()
                .with("size", request.get(SIZE))
                .with("defaults", request.conventions().indexDefaults().toFlatJson())
                .with("rendered", request.conventions().renderedSearch().apply(request.json())));
    }

    private static JsonObject rename(JsonObject json, String from, String to) {
        return JsonEdit.of(json).rename(from, to).done();
    }

    private static Step renaming(String from, String to) {
        return new FakeStep(
                from,
                call -> call.rename(from, to)
                        .changeBody(body -> rename(body, from, to))
                        .serve(reply -> rename(reply, to, from)));
    }

    private JsonObject serve(StepChain chain, String target, String body) {
        RawRequest raw = RawRequest.of("POST", target, _ -> null, new byte[0])
                .withBody("application/json", body.getBytes(StandardCharsets.UTF_8));
        return scope.call(() ->
                chain.serve(new Request(raw, chain.route(raw, routes), null)).json());
    }

    @Test
    void aRequestPassesThroughEveryStepAndItsReplyBack() {
        StepChain chain = StepChain.EMPTY
                .after(renaming("c", "d"))
                .after(renaming("b", "c"))
                .after(renaming("a", "b"));
        JsonObject reply = serve(chain, "/_search", "{a: 1}");
        assertThat(reply.object("rendered")).isEqualTo(JsonObject.of("d", 1));
        assertThat(reply.keys()).contains("a").doesNotContain("b", "c", "d");
    }

    @Test
    void theConventionsOfTheClientsOwnVersionWin() {
        StepChain chain = StepChain.EMPTY.after(renaming("b", "c")).after(renaming("a", "b"));
        assertThat(serve(chain, "/_search", "").object("defaults")).isEqualTo(JsonObject.of("index.by", "a"));
    }

    @Test
    void renderedSearchesGoThroughTheStepsInTheSameOrder() {
        Function<String, Step> appending = name -> new FakeStep(
                name,
                call -> call.changeRenderedSearches(search -> search.with(name, true))
                        .serve());
        StepChain chain = StepChain.EMPTY.after(appending.apply("newer")).after(appending.apply("older"));
        assertThat(serve(chain, "/_search", "").object("rendered").keys()).containsExactly("older", "newer");
    }

    @Test
    void aParameterIsUnknownOnlyIfNoLaterStepKnowsIt() {
        StepChain strict = StepChain.EMPTY.after(renaming("limit", "size"));
        StepChain lenient = strict.after(new FakeStep("lenient", call -> {
            call.ignoreUnknownParameters();
            return call.serve();
        }));
        assertThat(serve(lenient, "/_search?limit=3&other=4", "")
                        .fields("reply")
                        .string("limit"))
                .isEqualTo("3");
        assertThat(scope.warnings()).containsExactly("the parameter [other] has no effect");
        assertThatThrownBy(() -> serve(strict, "/_search?other=4", ""))
                .hasMessageContaining("unrecognized parameter: [other]");
    }
}
