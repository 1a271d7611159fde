//! Tells clients apart, so that the queues can be shared among them.

use std::net::{IpAddr, Ipv6Addr, SocketAddr};

use axum::http::{HeaderMap, HeaderName};

/// Whom a request counts against.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Client {
    /// The index of an API key.
    Key(usize),
    Network(IpAddr),
}

impl Client {
    /// An IPv6 host may use any address of its /64, so those are one client.
    pub fn at(address: IpAddr) -> Self {
        Self::Network(match address.to_canonical() {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            address @ IpAddr::V4(_) => address,
        })
    }

    /// The client that a proxy names. Only the last entry is the proxy's own: a client can send the
    /// ones before it.
    pub fn forwarded(headers: &HeaderMap, name: &HeaderName) -> Option<Self> {
        let last = headers.get_all(name).iter().next_back()?.to_str().ok()?.rsplit(',').next()?;
        let with_port = |_| last.trim().parse::<SocketAddr>().map(|socket| socket.ip());
        last.trim().parse().or_else(with_port).ok().map(Self::at)
    }
}

#[cfg(test)]
mod tests {
    use super::{Client, HeaderMap, HeaderName};

    #[test]
    fn a_client_is_the_last_forwarded_address_or_its_ipv6_network() {
        let name = HeaderName::from_static("x-forwarded-for");
        let client = |value: &str| {
            let headers = HeaderMap::from_iter([(name.clone(), value.parse().unwrap())]);
            Client::forwarded(&headers, &name)
        };
        let expected = Some(Client::at([192, 0, 2, 7].into()));
        for same in ["192.0.2.7", "192.0.2.1, 192.0.2.7", "192.0.2.7:4711", "::ffff:192.0.2.7"] {
            assert_eq!(client(same), expected, "{same}");
        }
        assert_eq!(client("2001:db8::1"), client("2001:db8::2"));
        assert_ne!(client("2001:db8::1"), client("2001:db8:0:1::1"));
        assert_eq!(client("unknown"), None);
    }
}
