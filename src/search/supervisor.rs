//! How a caller follows the search, and keeps it from some claims.

/// A claim or a query, by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item<'a> {
    Claim(&'a str),
    Query(&'a str),
}

impl<'a> Item<'a> {
    pub fn name(self) -> &'a str {
        let (Item::Claim(name) | Item::Query(name)) = self;
        name
    }
}

/// It is called from every thread of the search.
pub trait Supervisor: Sync {
    /// Lets the search of `item` start, or gives the reason why it is to stay unknown.
    fn start(&self, _item: Item) -> Result<(), String> {
        Ok(())
    }

    fn finish(&self, _item: Item) {}
}

impl Supervisor for () {}

impl dyn Supervisor + '_ {
    pub(super) fn attend<T>(&self, item: Item, search: impl FnOnce() -> T) -> Result<T, String> {
        self.start(item)?;
        let found = search();
        self.finish(item);
        Ok(found)
    }
}
