//! Chooses the proxy for a URL from the usual variables. Ureq's own choice ignores the scheme.

use std::net::IpAddr;

use ureq::Proxy;
use ureq::http::Uri;

use super::transfer::Failure;

/// `variable` gives the value of an environment variable.
pub fn choose(
    uri: &Uri,
    variable: impl Fn(&str) -> Option<String>,
) -> Result<Option<Proxy>, Failure> {
    let setting = |name: &str| {
        let spellings = [name.to_ascii_lowercase(), name.to_owned()];
        spellings.iter().filter_map(|name| variable(name)).find(|value| !value.trim().is_empty())
    };
    let is_https = uri.scheme_str() == Some("https");
    let host = uri.host().unwrap_or_default().to_ascii_lowercase();
    let with_port = format!(":{}", uri.port_u16().unwrap_or(if is_https { 443 } else { 80 }));
    let exceptions = setting("NO_PROXY").unwrap_or_default().to_ascii_lowercase();
    let mut entries = exceptions.split([',', ' ', '\t']).filter(|entry| !entry.is_empty());
    if entries
        .any(|e| covers(e, &host) || e.strip_suffix(&with_port).is_some_and(|e| covers(e, &host)))
    {
        return Ok(None);
    }
    let names = [if is_https { "HTTPS_PROXY" } else { "HTTP_PROXY" }, "ALL_PROXY"];
    let chosen = names.into_iter().find_map(|name| Some((name, setting(name)?)));
    // The value may hold a password, so the error leaves it out.
    let proxy = chosen.map(|(name, url)| {
        Proxy::new(url.trim()).map_err(|_| Failure::new(format!("{name} is not a proxy's URL")))
    });
    proxy.transpose()
}

/// An entry of `NO_PROXY` is an address, a network, a domain with its subdomains, or a prefix and `*`.
fn covers(entry: &str, host: &str) -> bool {
    let address = |text: &str| text.trim_matches(['[', ']']).parse::<IpAddr>().ok();
    let (network, length) = entry.split_once('/').unwrap_or((entry, "128"));
    let differing = match (address(network), address(host)) {
        (Some(IpAddr::V4(a)), Some(IpAddr::V4(b))) => u128::from(a.to_bits() ^ b.to_bits()) << 96,
        (Some(IpAddr::V6(a)), Some(IpAddr::V6(b))) => a.to_bits() ^ b.to_bits(),
        _ => {
            let domain = format!(".{}", entry.trim_start_matches(['*', '.']));
            return format!(".{host}").ends_with(&domain)
                || entry.strip_suffix('*').is_some_and(|prefix| host.starts_with(prefix));
        }
    };
    length.parse().is_ok_and(|length| differing.leading_zeros() >= length)
}

#[cfg(test)]
mod tests {
    use super::choose;

    /// The port of the proxy that is chosen. Nothing is connected to.
    fn port(url: &str, variables: &[(&str, &str)]) -> Option<u16> {
        let variable = |name: &str| Some(variables.iter().find(|v| v.0 == name)?.1.to_owned());
        choose(&url.parse().unwrap(), variable).unwrap().map(|proxy| proxy.port())
    }

    #[test]
    fn each_scheme_has_its_own_variable() {
        let https = ("HTTPS_PROXY", "http://127.0.0.1:1");
        let (http, all) = (("http_proxy", "127.0.0.1:2"), ("ALL_PROXY", "http://127.0.0.1:3"));
        assert_eq!(port("http://localhost/", &[https]), None);
        assert_eq!(port("https://localhost/", &[http, ("https_proxy", "")]), None);
        assert_eq!(port("https://localhost/", &[https, http, all]), Some(1));
        assert_eq!(port("http://localhost/", &[https, http, all]), Some(2));
        assert_eq!(port("http://localhost/", &[https, all]), Some(3));
    }

    #[test]
    fn no_proxy_takes_blanks_domains_ports_and_networks() {
        for (host, exceptions, is_direct) in [
            ("localhost", "a.localhost, LOCALHOST ,b", true),
            ("a.localhost", "localhost", true),
            ("a.localhost", "*.localhost", true),
            ("aa.localhost", "a.localhost", false),
            ("localhost", "*", true),
            ("localhost", ", ,", false),
            ("localhost:81", "localhost:81", true),
            ("localhost", "localhost:81", false),
            ("127.0.3.1", "127.0.0.0/22", true),
            ("127.0.4.1", "127.0.0.0/22", false),
            ("127.0.0.1", "127.0.0.2", false),
            ("[::1]", "::1", true),
        ] {
            let variables = [("HTTP_PROXY", "127.0.0.1:1"), ("NO_PROXY", exceptions)];
            let chosen = port(&format!("http://{host}/"), &variables);
            assert_eq!(chosen.is_none(), is_direct, "{host} under {exceptions}");
        }
    }
}
