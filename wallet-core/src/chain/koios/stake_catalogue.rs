//! Rewards, pools and governance, behind their trait.

use async_trait::async_trait;

use super::api::Koios;
use super::catalogue::{MAX_LISTED, NO_ROUTE};
use crate::chain::catalogue::if_offered;
use crate::chain::error::Result;
use crate::chain::stake_catalogue::{
    CastVote, ListedDRep, ListedProposal, Lookup, Pool, PoolEpoch, Reward, StakeCatalogue,
};
use crate::chain::stake_rows::{GenesisRow, VoteRow};
use crate::ledger::{Address, GovActionId};

#[async_trait(?Send)]
impl StakeCatalogue for Koios {
    async fn epoch_length(&self) -> Result<Option<u64>> {
        Ok(self.client.row::<GenesisRow>("/genesis").await?.epoch_length.map(u64::from))
    }

    async fn rewards(&self, account: &Address) -> Result<Option<Vec<Reward>>> {
        self.reward_history(account).await
    }

    async fn pools(&self) -> Result<Option<Vec<Pool>>> {
        self.pool_list().await
    }

    async fn pools_by_id(&self, ids: &[String]) -> Result<Option<Vec<Pool>>> {
        self.pool_info(ids).await
    }

    async fn pool_epochs(&self, id: &str, count: usize) -> Result<Option<Vec<PoolEpoch>>> {
        self.pool_history(id, count).await
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        self.drep_list().await
    }

    async fn drep(&self, id: &str) -> Result<Lookup<ListedDRep>> {
        Ok(Lookup::first_of(self.describe_dreps(vec![id.into()]).await?))
    }

    async fn votes(&self, drep: &str) -> Result<Option<Vec<CastVote>>> {
        let order = "block_height.asc,vote_tx_hash.asc,proposal_id.asc";
        let path =
            format!("/vote_list?voter_id=eq.{drep}&order={order}&select=proposal_tx_hash,proposal_index,vote,meta_url");
        let rows = if_offered::<_, VoteRow>(self.first_rows::<VoteRow>(&path, MAX_LISTED).await, NO_ROUTE)?;
        Ok(rows.map(|rows| rows.into_iter().filter_map(VoteRow::read).collect()))
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        self.open_proposals().await
    }

    async fn proposal(&self, id: &GovActionId) -> Result<Lookup<ListedProposal>> {
        self.proposal_by_id(id).await
    }
}
