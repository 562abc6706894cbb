//! A filter with its types erased. Constants are folded as it is built, so `True` and `False` occur only at the root.

pub(crate) use b24_meta::Operator;
use serde_json::Value;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Node {
    #[default]
    True,
    False,
    Is(Condition),
    And(Vec<Node>),
    Or(Vec<Node>),
    Not(Box<Node>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    /// The field's key in replies, or a dotted path.
    pub field: String,
    pub op: Operator,
    /// A list for `In` and `Between`. It may be, or hold, a placeholder.
    pub value: Value,
}

impl Condition {
    /// Its one value, or the members of its list.
    pub(crate) fn operands(&self) -> &[Value] {
        self.value.as_array().map_or(std::slice::from_ref(&self.value), Vec::as_slice)
    }
}

impl Node {
    /// A condition, with the cases that a portal mishandles settled here.
    pub(crate) fn is(field: impl Into<String>, op: Operator, value: Value) -> Self {
        let field = field.into();
        match (op, value.as_array().map(Vec::as_slice)) {
            // A portal answers with a server error, or with every row.
            (Operator::In, Some([])) => Self::False,
            // A portal takes a bound of zero for a missing one.
            (Operator::Between, Some([low, high]))
                if [low, high].iter().any(|bound| bound.as_f64() == Some(0.0)) =>
            {
                Self::is(&field, Operator::Ge, low.clone()).and(Self::is(
                    field,
                    Operator::Le,
                    high.clone(),
                ))
            }
            _ => Self::Is(Condition { field, op, value }),
        }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::False, _) | (_, Self::False) => Self::False,
            (Self::True, only) | (only, Self::True) => only,
            (left, right) => {
                let mut all = left.into_conjuncts();
                all.extend(right.into_conjuncts());
                Self::And(all)
            }
        }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        let options = |node| if let Self::Or(nodes) = node { nodes } else { vec![node] };
        match (self, other) {
            (Self::True, _) | (_, Self::True) => Self::True,
            (Self::False, only) | (only, Self::False) => only,
            (left, right) => {
                let mut any = options(left);
                any.extend(options(right));
                Self::Or(any)
            }
        }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }

    pub(crate) fn all(nodes: impl IntoIterator<Item = Self>) -> Self {
        nodes.into_iter().fold(Self::True, Self::and)
    }

    pub(crate) fn any(nodes: impl IntoIterator<Item = Self>) -> Self {
        nodes.into_iter().fold(Self::False, Self::or)
    }

    fn into_conjuncts(self) -> Vec<Self> {
        if let Self::And(nodes) = self { nodes } else { vec![self] }
    }

    /// The parts that must all hold.
    pub(crate) fn conjuncts(&self) -> &[Self] {
        match self {
            Self::True => &[],
            Self::And(nodes) => nodes,
            other => std::slice::from_ref(other),
        }
    }

    /// Every condition, at any depth.
    pub(crate) fn conditions(&self) -> Vec<&Condition> {
        match self {
            Self::True | Self::False => Vec::new(),
            Self::Is(condition) => vec![condition],
            Self::And(nodes) | Self::Or(nodes) => nodes.iter().flat_map(Self::conditions).collect(),
            Self::Not(inner) => inner.conditions(),
        }
    }
}
