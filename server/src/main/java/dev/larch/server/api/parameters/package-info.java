/** The parameters that endpoints of several features take. */
package dev.larch.server.api.parameters;
