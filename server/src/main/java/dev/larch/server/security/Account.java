package dev.larch.server.security;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;

/** A user, who logs in with Basic authentication, or an API key, whose name is its id. */
public record Account(String name, Kind kind, SecretHash secret, Rights rights) {
    /** How an account logs in. */
    public enum Kind {
        USER,
        KEY
    }

    public Account {
        if (!name.matches("[\\w.@-]{1,200}")) {
            throw LarchException.illegalArgument(
                    "the name [" + name + "] may only have letters, digits and the signs _ . @ -");
        }
    }

    static Account fromJson(String name, JsonObject json) {
        JsonFields fields = json.fields(name);
        Account account = new Account(
                name,
                fields.choice("kind", Kind.USER),
                SecretHash.parse(fields.requiredString("secret")),
                Rights.fromJson(fields.objectOrEmpty("rights")));
        fields.finish();
        return account;
    }

    JsonObject toJson() {
        return JsonObject.of("kind", Scalars.nameOf(kind))
                .with("secret", secret.encode())
                .with("rights", rights.toJson());
    }
}
