/** What a running Painless script needs: arithmetic, casts and its budget. */
package dev.larch.script.painless.runtime;
